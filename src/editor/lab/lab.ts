import type { EngineCall } from '../../backend/engine-backend';
import type { Context } from '../context';
import type { DataStore } from './data-store';

/** What the parts that need the embedded engine share. */
export interface Lab extends Context {
  call: EngineCall;
  data: DataStore;
}
