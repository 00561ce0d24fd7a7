import { readDocument, type Source, type StrategyDocument } from '../../../generators/read-document';
import { ruleCodes } from '../../../generators/rule-codes';
import { spellText } from '../../../language/dialect/write';
import { errorAtPath, StrategyError } from '../../../language/errors';
import { own, preview } from '../../../language/json';
import { ruleLabel, type Language } from '../../../language/language';
import { parseCode } from '../../../language/postfix/parse';
import { ruleConflicts } from '../../../language/rule-conflicts';
import { isLoosePath } from '../../../language/strategy';
import { assertSettings, type BacktestSettings } from '../../engine/backtest/settings';
import { builtInLanguage } from '../../engine/library';
import { JAVASCRIPT } from './javascript';
import { Lowering } from './lowering';
import { exportLanguage } from './operators';
import { PINE } from './pine';
import { helpersFor, ProgramWriter } from './program';
import { PYTHON } from './python';
import { SIGNAL_DSL } from './signal-dsl';
import { linesOf, type ExportTarget, type ProgramNode, type ProgramParts } from './target';

export const EXPORT_TARGETS: Record<string, ExportTarget> = {
  pine: PINE,
  python: PYTHON,
  javascript: JAVASCRIPT,
  'signal-dsl': SIGNAL_DSL,
};

export interface ExportResult {
  program: string;
  /** What differs there. The program's header lists these too. */
  warnings: string[];
}

/** Settings that choose the prices, which the platform does in its own way. */
const CHOSEN_THERE = ['symbol', 'zone'];

/** Text on one comment line, whatever it holds. */
function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ');
}

function targetNamed(name: string): ExportTarget {
  const target = own(EXPORT_TARGETS, name);
  if (target) return target;
  throw new StrategyError(
    'unknown-target',
    `There is no target ${preview(name)}. Choose from: ${Object.keys(EXPORT_TARGETS).join(', ')}.`,
  );
}

function rulesOf(
  document: StrategyDocument,
  platform: Language,
  target: ExportTarget,
  lowering: Lowering,
): Record<string, ProgramNode> {
  const codes = ruleCodes(document);
  const [conflict] = ruleConflicts(Object.keys(codes), platform.rules);
  if (conflict) throw new StrategyError(conflict.code, conflict.message, { path: conflict.rule });
  if (!Object.keys(codes).length)
    throw new StrategyError('no-entry', 'There is nothing to export: put a condition in a rule.');
  const entries = Object.entries(codes).map(([name, code]) => {
    const rule = platform.rules.find((other) => other.name === name);
    if (!rule || target.rules?.includes(name) === false)
      throw errorAtPath(
        'cannot-export',
        name,
        `The rule "${ruleLabel(platform, name)}" (${name}) cannot be said in ${target.title}.`,
      );
    return [
      name,
      lowering.ofRule(name, parseCode(code, platform), rule.types.includes('boolean') ? 'boolean' : 'number'),
    ];
  });
  return Object.fromEntries(entries);
}

function warningsOf(
  document: StrategyDocument,
  target: ExportTarget,
  rules: string[],
  lowering: Lowering,
): string[] {
  const stated = ['*', ...rules].flatMap((key) => own(target.differences, key) ?? []);
  const lost = Object.entries(document.settings ?? {}).filter(
    ([name, value]) => value && ![...CHOSEN_THERE, ...(target.settings ?? [])].includes(name),
  );
  const settings = lost.map(
    ([name, value]) => `The setting ${name} is ${preview(value, 60)}; the program does not apply it.`,
  );
  const gaps = document.gaps.filter(({ path }) => !isLoosePath(path)).map(({ message }) => message);
  const loose = document.entries.some(({ rule }) => rule === undefined)
    ? ['Blocks that are in no rule are left out.']
    : [];
  return [...new Set([...stated, ...lowering.differences, ...settings, ...gaps, ...loose])];
}

export function exportDocument(
  document: StrategyDocument,
  platform: Language,
  chosen: string | ExportTarget,
): ExportResult {
  const target = typeof chosen === 'string' ? targetNamed(chosen) : chosen;
  const settings: BacktestSettings = document.settings ?? {};
  assertSettings(settings);
  const lowering = new Lowering(target, exportLanguage(platform));
  const rules = rulesOf(document, platform, target, lowering);
  const writer = new ProgramWriter(target, (token) => lowering.syntaxOf(token)!);
  const outputs = writer.writeAll(target.plan?.(rules, lowering.build, settings) ?? rules);
  const warnings = warningsOf(document, target, Object.keys(rules), lowering);
  const name = oneLine(document.name || 'Untitled');
  const remarks = [
    'Exported from Strategy Blocks.',
    '',
    `Strategy: ${name}`,
    ...warnings.map((warning) => `Note: ${warning}`),
  ];
  const { inputs, lines } = writer;
  const parts: ProgramParts = {
    header: remarks.map((remark) => `${target.comment} ${oneLine(remark)}`.trimEnd()),
    inputs,
    lines,
    outputs,
    helpers: helpersFor(lines.join('\n'), target.helpers),
    title: spellText(name, target.spelling),
    settings,
  };
  const program = target.write?.(parts) ?? linesOf(parts.header, '', parts.helpers, inputs, '', lines);
  return { program: `${program.join('\n')}\n`, warnings };
}

/**
 * A strategy or saved file as one program for `pine`, `python`, `javascript`, `signal-dsl` or a target of your own.
 * What the target cannot say throws, with the path of its block.
 */
export function exportStrategy(
  source: Source,
  target: string | ExportTarget,
  language: Language = builtInLanguage(),
): ExportResult {
  return exportDocument(readDocument(source, language), language, target);
}
