import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import JSON5 from 'json5';
import { readMetadata } from '../../language';

export const ROOT = join(__dirname, '../..');
export const casePath = (name) => join(ROOT, 'test/cases', name);
export const readCase = (name) => JSON5.parse(readFileSync(casePath(name), 'utf8'));

export const caseMetadata = readCase('operators.json5');
export const caseExpressions = readCase('expressions.json');
export const caseLanguage = readMetadata(caseMetadata).language;

export const value = (json) => ({ value: json });
export const node = (token, args = {}) => ({ token, args });

/** `text` operators, nested that many levels deep. */
export function nested(levels) {
  let tree = value('x');
  for (let level = 0; level < levels; level++) tree = node('text', { Value: tree });
  return tree;
}

export function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}
