import { topBlocksOf, withTopBlocks, type BlockState, type WorkspaceState } from '../blocks/block-state';
import { decodeText, isBytes } from '../language/decode-text';
import { parseFormula, readExpression, readFormula } from '../language/dialect/formula';
import { ifValid, StrategyError, type Diagnostic } from '../language/errors';
import { isRecord, preview } from '../language/json';
import { parseJsonText } from '../language/json-text';
import type { Language } from '../language/language';
import { enforce } from '../language/limits';
import { parseCode } from '../language/postfix/parse';
import { loosePath, readEntries, type Entry } from '../language/strategy';
import { readTree, type Tree } from '../language/tree';
import { hostTypeOf } from './block-to-tree';
import { readXml } from './read-xml';
import { readSavedFile, withUserOperators, type UserOperators } from './saved-file';
import { validateWorkspace } from './validate-workspace';
import { readWorkspace, type Gap } from './workspace-to-entries';

export const SOURCE_FORMATS = ['code', 'formula', 'tree', 'strategy', 'saved', 'json', 'xml'] as const;
export type SourceFormat = (typeof SOURCE_FORMATS)[number];

/** Code, a tree, a strategy, a saved file, or Blockly JSON or XML: as text, as a file's bytes, or parsed. */
export type Source = string | Uint8Array | object;

/** What any source comes to. */
export interface StrategyDocument {
  entries: Entry[];
  gaps: Gap[];
  /** Remarks on the file itself. */
  warnings: Diagnostic[];
  /** The given language, with the document's own blocks. */
  language: Language;
  operators: UserOperators;
  /** Present where the source was a workspace, with positions and comments. */
  workspace?: WorkspaceState;
  name?: string;
  settings?: Record<string, unknown>;
}

function warning(code: string, message: string): Diagnostic {
  return { severity: 'warning', code, operator: null, path: '', message };
}

function ofEntries(entries: Entry[], language: Language): StrategyDocument {
  return { entries, gaps: [], warnings: [], language, operators: {} };
}

function ofTree(tree: Tree, language: Language): StrategyDocument {
  return ofEntries([{ path: loosePath(0), tree }], language);
}

function ofWorkspace(workspace: WorkspaceState, language: Language): StrategyDocument {
  const hostTypes = new Set(topBlocksOf(workspace).flatMap((block) => hostTypeOf(block) ?? []));
  const warnings = [...hostTypes].map((type) =>
    warning('host-block', `The block ${preview(type)} is no part of a strategy, and gives no code.`),
  );
  return { ...readWorkspace(workspace, language), warnings, language, operators: {}, workspace };
}

function formatOf(data: Record<string, unknown>): SourceFormat {
  if ('format' in data) return 'saved';
  if ('blocks' in data || 'workspaceComments' in data || 'type' in data) return 'json';
  return 'token' in data || 'value' in data || 'args' in data ? 'tree' : 'strategy';
}

function ofData(data: unknown, language: Language, stated?: SourceFormat): StrategyDocument {
  if (!isRecord(data))
    throw new StrategyError('invalid-file', 'This is no tree, strategy or workspace: it is not an object.');
  // "json" and "tree" each also stand for the larger thing that holds them.
  const found = formatOf(data);
  const format = !stated || stated === 'json' || (stated === 'tree' && found === 'strategy') ? found : stated;
  if (format === 'tree') return ofTree(readTree(data), language);
  if (format === 'strategy') return ofEntries(readEntries(data, language), language);
  if (format === 'json') {
    return ofWorkspace(
      validateWorkspace('type' in data ? withTopBlocks({}, [data as unknown as BlockState]) : data),
      language,
    );
  }
  const { name, workspace, operators = {}, settings } = readSavedFile(data);
  return { ...ofWorkspace(workspace, withUserOperators(language, operators)), name, operators, settings };
}

/** One formula, or a strategy of them. */
function ofFormulas(text: string, language: Language): StrategyDocument {
  const data = /^\s*\{/.test(text) ? ifValid(() => parseJsonText(text)) : undefined;
  if (!isRecord(data) || !isStrategyLike(data, language))
    return ofTree(parseFormula(text, language), language);
  return ofEntries(readEntries(data, language, readFormula), language);
}

function ofText(text: string, language: Language, format?: SourceFormat): StrategyDocument {
  if (
    format
      ? format === 'xml'
      : /^\s*<(\?xml|!--|!DOCTYPE|xml[\s>/]|block[\s>/]|[a-z]+[^<>]*>[^]*<\/)/i.test(text.slice(0, 2000))
  ) {
    return ofWorkspace(validateWorkspace(readXml(text)), language);
  }
  if (format === 'code') return ofTree(parseCode(text, language), language);
  if (format === 'formula') return ofFormulas(text, language);
  if (!format && !/^\s*(\{|\/[/*])/.test(text)) return ofTree(readExpression(text, language), language);
  if (format) return ofData(parseJsonText(text), language, format);

  // Code can start with an object literal, or be one.
  let data: unknown;
  try {
    data = parseJsonText(text);
    return ofData(data, language);
  } catch (error) {
    const isOurs = isRecord(data) && (formatOf(data) !== 'strategy' || isStrategyLike(data, language));
    if (isOurs || !(error instanceof StrategyError) || error.code === 'limit') throw error;
    try {
      return ofTree(parseCode(text, language), language);
    } catch (codeError) {
      const { line = 0, column = 0 } = codeError as StrategyError;
      const gotFurther = !data && line >= error.line! && (line > error.line! || column >= error.column!);
      throw gotFurther ? codeError : error;
    }
  }
}

function isStrategyLike(data: Record<string, unknown>, language: Language): boolean {
  return Object.entries(data).some(
    ([key, value]) =>
      key === 'expressions' ||
      language.rules.some(({ name }) => name === key) ||
      (isRecord(value) && 'token' in value),
  );
}

/** Reads anything that a user may have stored. Bad input throws, with its place and cause. */
export function readDocument(source: Source, language: Language, format?: SourceFormat): StrategyDocument {
  if (typeof source !== 'string' && !isBytes(source)) return ofData(source, language, format);
  enforce('strategyBytes', source.length);
  const decoded = decodeText(source);
  const document = ofText(decoded.text, language, format);
  if (decoded.warning) document.warnings.push(warning('encoding', decoded.warning));
  return document;
}

/** One expression and no rules. */
export function isSingleExpression({ entries }: Pick<StrategyDocument, 'entries'>): boolean {
  return entries.length === 1 && entries[0].rule === undefined;
}
