import { workspaceOfEntries } from '../../../generators/entries-to-workspace';
import { readDocument, type StrategyDocument } from '../../../generators/read-document';
import { savedFile, withUserOperators, type SavedFile } from '../../../generators/saved-file';
import { decodeText } from '../../../language/decode-text';
import { StrategyError, type Diagnostic } from '../../../language/errors';
import { own } from '../../../language/json';
import type { Language } from '../../../language/language';
import { enforce } from '../../../language/limits';
import { isOperatorNode, type Tree } from '../../../language/tree';
import { builtInLanguage } from '../../engine/library';
import { REMARKS } from './built-ins';
import type { Findings } from './findings';
import { Interpreter } from './interpreter';
import { OrderReader } from './orders';
import { OwnBlocks } from './own-blocks';
import { parsePine } from './parse';
import { pineError } from './tokens';
import { constantOf } from './trees';

export interface ImportResult {
  file: SavedFile;
  /** An error for each grey block, and a warning for what was left out or differs. */
  diagnostics: Diagnostic[];
}

const SIZING =
  'Here an order is cut to the free money, may be for part of a share, and is cancelled where it would open beyond its stop or target.';

function diagnostic(severity: Diagnostic['severity'], code: string, message: string): Diagnostic {
  return { severity, code, operator: null, path: '', message };
}

function versionOf(source: string): number {
  const match = /^[^\S\r\n]*\/\/ ?@version ?= ?(\d+)/m.exec(source);
  const version = Number(match?.[1] ?? 5);
  if (version < 4 || version > 6)
    throw pineError(
      `this is Pine version ${version}, and versions 4 to 6 can be read.`,
      source,
      match!.index,
    );
  return version;
}

/** Each node once. Shared branches count each time against the limit, as blocks cannot share. */
function nodesOf(trees: Tree[]): Set<Tree> {
  const nodes = new Set<Tree>();
  let count = 0;
  const visit = (tree: Tree): void => {
    enforce('nodes', ++count);
    nodes.add(tree);
    if (isOperatorNode(tree)) Object.values(tree.args).forEach(visit);
  };
  trees.forEach(visit);
  return nodes;
}

function diagnosticsOf(nodes: Set<Tree>, findings: Findings, drawingLines: number[]): Diagnostic[] {
  const grey = [...findings.unknowns]
    .filter(([node]) => nodes.has(node))
    .map(([, unknown]) => unknown)
    .sort((first, second) => first.line - second.line)
    .map(({ line, what }) => `Line ${line}: no block says ${what}. It is a grey block, to be replaced.`);
  const remarks = [...nodes].flatMap((node) => (isOperatorNode(node) && own(REMARKS, node.token)) || []);
  const drawings = drawingLines.length
    ? [`Plots, drawings and alerts are left out, from line ${drawingLines[0]} on.`]
    : [];
  return [
    ...[...new Set(grey)].map((message) => diagnostic('error', 'not-imported', message)),
    ...[...new Set([...drawings, ...findings.notes, ...remarks, SIZING])].map((message) =>
      diagnostic('warning', 'import-note', message),
    ),
  ];
}

/** A Pine strategy of version 4 to 6 as a saved file of the built-in library. What cannot be read throws, with its line and column. */
export function importPine(script: string | Uint8Array): ImportResult {
  enforce('codeBytes', script.length);
  const source = decodeText(script).text;
  const version = versionOf(source);
  const changing = new Set(
    Array.from(source.matchAll(/(?<![\p{L}\d_])([\p{L}\d_]+)[ \t]*[:+*/%-]=/gu), ([, name]) => name),
  );
  const interpreter = new Interpreter(version, changing);
  const { findings, variables, orders, drawingLines } = interpreter;
  interpreter.run(parsePine(source));
  variables.settle();
  const { rules, settings, options } = new OrderReader(orders, version, findings);
  if (!Object.keys(rules).length)
    throw new StrategyError(
      'no-entry',
      'This script places no orders: it has no strategy.entry that can run.',
    );
  const trees = Object.values(rules).map((tree) => variables.resolve(tree));
  const diagnostics = diagnosticsOf(nodesOf(trees), findings, drawingLines);
  const blocks = new OwnBlocks(findings, builtInLanguage());
  const entries = Object.keys(rules).map((rule, index) => ({
    rule,
    path: rule,
    tree: blocks.apply(trees[index]),
  }));
  const workspace = workspaceOfEntries(entries, withUserOperators(builtInLanguage(), blocks.operators));
  const name = String(constantOf(options.title) ?? '');
  return { file: savedFile(name, workspace, blocks.operators, settings), diagnostics };
}

export function readPineDocument(script: string | Uint8Array, language: Language): StrategyDocument {
  const { file, diagnostics } = importPine(script);
  const document = readDocument(file, language);
  return { ...document, warnings: [...diagnostics, ...document.warnings] };
}
