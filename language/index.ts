// Trees, code and checks. Loads without Blockly, a DOM or Node.
export { checkStrategy, checkTree } from './check';
export type { Constraint } from './constraints';
export { parseFormula, toFormula } from './dialect/formula';
export { StrategyError, type Diagnostic } from './errors';
export type { Json } from './json';
export type { CodeWriter, Language } from './language';
export { LIMITS } from './limits';
export { lintMetadata } from './metadata/lint';
export { readMetadata, type LanguageOptions, type MetadataSource } from './metadata/read-metadata';
export { parseCode } from './postfix/parse';
export { toCode } from './postfix/print';
export type { RuleMetadata } from './rules';
export { readStrategy, strategyToCode, type Strategy } from './strategy';
export type { OperatorNode, Tree, ValueNode } from './tree';
