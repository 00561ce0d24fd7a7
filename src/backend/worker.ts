// The Web Worker's entry point.
import { createEngineService } from './engine-service';
import { answering } from './protocol';
import { SAMPLE_FILE } from './sample';

const answer = answering(
  (onProgress) => createEngineService(SAMPLE_FILE, onProgress),
  (reply) => self.postMessage(reply),
);
self.addEventListener('message', ({ data }) => answer(data));
