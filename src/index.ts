export type { Source } from '../generators/read-document';
export type { SavedFile } from '../generators/saved-file';
export { StrategyError, type Diagnostic } from '../language/errors';
export type { Strategy } from '../language/strategy';
export type { Tree } from '../language/tree';
export { compile, type CompileOptions } from './pack/compile';
export { install, type Kit } from './pack/install';
export type { InstallOptions } from './pack/installation';
export type { Pack } from './pack/pack';
