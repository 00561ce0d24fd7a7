import { isRecord } from '../json';
import { LIMITS } from '../limits';
import type { Param, Repeat } from '../operator';
import { paramsIn } from './placeholders';
import { readSyntax } from './read-syntax';
import { readTemplate } from './read-template';
import { broken, readText, type Warn } from './report';

function readCount(value: unknown, fallback: number, least: number, most: number, path: string): number {
  if (value === undefined) return Math.min(most, Math.max(least, fallback));
  if (Number.isInteger(value) && (value as number) >= least && (value as number) <= most)
    return value as number;
  throw broken('bad-repeat', path, `"${path}" must be a whole number from ${least} to ${most}.`);
}

/** Reads an operator's `repeat`, and marks the params in its template as repeated. */
export function readRepeat(source: unknown, params: Param[], warn: Warn): Repeat {
  if (!isRecord(source)) throw broken('wrong-type', 'repeat', '"repeat" must be an object.');
  const context = { paramNames: params.map(({ name }) => name), repeats: false, warn };
  const template = readTemplate(readText(source.template, 'repeat.template') ?? '', {
    ...context,
    path: 'repeat.template',
  });
  const names = paramsIn(template.flatMap((row) => row.parts));
  if (!names.length) throw broken('bad-repeat', 'repeat.template', 'The repeated template shows no param.');

  for (const param of params) {
    const clash = names.find(
      (name) => param.name.startsWith(name) && /^\d+$/.test(param.name.slice(name.length)),
    );
    if (clash !== undefined) {
      throw broken(
        'bad-repeat',
        `params.${param.name}`,
        `"${param.name}" is also the name of a row of "${clash}".`,
      );
    }
    if (param.dependsOn !== undefined && (names.includes(param.name) || names.includes(param.dependsOn))) {
      throw broken('bad-repeat', `params.${param.name}`, 'A dependent dropdown cannot be repeated.');
    }
    if (names.includes(param.name)) param.repeated = true;
  }
  const syntax = readText(source.syntax, 'repeat.syntax') ?? names.map((name) => `{{${name}}}`).join(' ');
  const min = readCount(source.min, 1, 1, LIMITS.rows, 'repeat.min');
  const max = readCount(source.max, LIMITS.rows, min, LIMITS.rows, 'repeat.max');
  const join = readText(source.join, 'repeat.join') ?? '';
  const separator = readText(source.separator, 'repeat.separator');
  return {
    ...(separator !== undefined && { separator }),
    template,
    syntax: readSyntax(syntax, { ...context, path: 'repeat.syntax' }),
    join: readSyntax(join, { ...context, paramNames: [], path: 'repeat.join' }).join(''),
    min,
    max,
    start: readCount(source.start, 2, min, max, 'repeat.start'),
  };
}
