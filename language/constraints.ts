import { own, type Json } from './json';
import { parsesJson, type Param } from './operator';
import { isRe2Pattern } from './re2-syntax';

/** Returns what is wrong, worded to follow the param's name ("must be even"), or nothing. */
export type Constraint = (value: Json) => string | undefined | null | false;
export type Constraints = Record<string, Constraint>;

function succeeds(attempt: () => unknown): boolean {
  try {
    return attempt() !== false;
  } catch {
    return false;
  }
}

function forText(holds: (text: string) => unknown, complaint: string): Constraint {
  return (value) => typeof value === 'string' && !succeeds(() => holds(value)) && complaint;
}

function forNumber(holds: (value: number) => boolean, complaint: string): Constraint {
  return (value) => typeof value === 'number' && !holds(value) && complaint;
}

const NOT_A_LIST = 'must be a JSON list, such as [1, 2]';

const BUILT_IN: Constraints = {
  'not empty': (value) => (value === '' || (Array.isArray(value) && !value.length)) && 'must not be empty',
  'no spaces': forText((text) => !/\s/.test(text), 'must not contain spaces'),
  regex: forText((text) => new RegExp(text), 'must be a valid regular expression'),
  re2: forText(isRe2Pattern, 'must be a valid regular expression, without lookaround or backreferences'),
  json: forText((text) => [JSON.parse(text)], 'must be valid JSON'),
  'json array': (value) =>
    !succeeds(() => Array.isArray(typeof value === 'string' ? JSON.parse(value) : value)) && NOT_A_LIST,
  url: forText((text) => new URL(text), 'must be a full web address, such as https://example.com'),
  'equity symbol': forText(
    (text) => /^\^?[a-z\d][\w.:=&/-]{0,19}$/i.test(text),
    'must be a ticker, such as AAPL',
  ),
  positive: forNumber((value) => value > 0, 'must be above 0'),
  integer: forNumber(Number.isInteger, 'must be a whole number'),
};

export const CONSTRAINT_NAMES: readonly string[] = [...Object.keys(BUILT_IN), 'whole'];

function complaintOf(name: string, value: Json, param: Param, custom: Constraints): ReturnType<Constraint> {
  const added = own(custom, name);
  if (added) {
    try {
      return added(value);
    } catch {
      return `could not be checked as "${name}"`;
    }
  }
  // The text of such a param is parsed already; a string here is the value itself, not JSON.
  if (parsesJson(param) && name === 'json') return false;
  if (parsesJson(param) && name === 'json array') return !Array.isArray(value) && NOT_A_LIST;
  return own(BUILT_IN, name === 'whole' ? 'integer' : name)?.(value);
}

/** What is wrong with a literal in this param. */
export function complaintsAbout(value: Json, param: Param, custom: Constraints = {}): string[] {
  const complaints = param.constraints.map((name) => complaintOf(name, value, param, custom));
  if (typeof value === 'number') {
    if (param.min !== undefined && value < param.min) complaints.push(`must be at least ${param.min}`);
    if (param.max !== undefined && value > param.max) complaints.push(`must be at most ${param.max}`);
  }
  return [...new Set(complaints)].filter((complaint): complaint is string => !!complaint);
}
