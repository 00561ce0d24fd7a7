import { RE2JS } from 're2js';
import { messageOf, StrategyError } from '../../../language/errors';
import { losesDigits, type Json } from '../../../language/json';
import { textOf } from '../coerce';
import { deriveEach, valueAt } from '../series';
import { define, type BuiltIn } from './define';
import { anything, fixedText, varying } from './params';
import { assertSize, onValues, tools } from './per-bar';

const LONGEST_PATTERN = 1000;
const Text = varying('string', 'Some text.');

/** RE2 takes linear time on any pattern, so none can run away. The price is no backreferences or lookaround. */
function compilePattern(pattern: string): RE2JS {
  try {
    if (pattern.length > LONGEST_PATTERN) throw new Error('it is past the limit of 1,000 characters');
    return RE2JS.compile(RE2JS.translateRegExp(pattern));
  } catch (error) {
    throw new StrategyError(
      'bad-value',
      `cannot use this Pattern: ${messageOf(error)}. Backreferences and lookaround are not supported.`,
    );
  }
}

function replaced(text: string, old: string, replacement: string): string {
  const pieces = old ? text.split(old) : [text];
  assertSize(text.length + (pieces.length - 1) * (replacement.length - old.length), 'text');
  return pieces.join(replacement);
}

function numberIn(value: Json): number | null {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  return typeof value === 'string' &&
    /^\s*[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?\s*$/i.test(value) &&
    !losesDigits(value.trim())
    ? Number(value)
    : null;
}

export const TEXT_TOOLS: BuiltIn[] = [
  onValues(
    tools('Text', 'string'),
    'concat',
    { title: 'Join text', subtitle: 'One text after another.', template: 'join {{A}} and {{B}}' },
    { A: Text, B: Text },
    (a, b) => textOf(a) + textOf(b),
  ),
  onValues(
    tools('Text', 'boolean'),
    'text_contains',
    {
      title: 'Text contains',
      subtitle: 'True when one text holds another, in any letter case.',
      template: '{{Text}} contains {{Part}}',
    },
    { Text, Part: varying('string', 'The text to look for.') },
    (text, part) => textOf(text).toLowerCase().includes(textOf(part).toLowerCase()),
  ),
  define(
    tools('Text', 'boolean'),
    'matches',
    {
      title: 'Matches a pattern',
      subtitle: 'True when a regular expression is found in a text.',
      template: '{{Text}} matches {{Pattern}}',
    },
    {
      Text,
      Pattern: fixedText('A regular expression, without backreferences or lookaround.', {
        constraints: ['re2'],
      }),
    },
    (args, frame) => {
      const pattern = compilePattern(args.Pattern);
      let lastText: Json = null;
      let found = NaN;
      const valueOn = (bar: number): number => {
        const text = valueAt(args.Text, bar);
        if (text === lastText) return found;
        lastText = text;
        frame.run.spend(textOf(text).length * (1 + pattern.programSize() / 8));
        return (found = text === null ? NaN : +pattern.matcher(textOf(text)).find());
      };
      return deriveEach([args.Text], 0, valueOn, 'boolean');
    },
  ),
  onValues(
    tools('Text', 'number'),
    'text_length',
    {
      title: 'Length of text',
      subtitle: 'How many characters a text has.',
      template: 'characters in {{Text}}',
    },
    { Text },
    (text) => [...textOf(text)].length,
  ),
  onValues(
    tools('Text', 'string'),
    'upper',
    { title: 'Upper case', subtitle: 'A text in capitals.', template: '{{Text}} in upper case' },
    { Text },
    (text) => textOf(text).toUpperCase(),
  ),
  onValues(
    tools('Text', 'string'),
    'lower',
    { title: 'Lower case', subtitle: 'A text in small letters.', template: '{{Text}} in lower case' },
    { Text },
    (text) => textOf(text).toLowerCase(),
  ),
  onValues(
    tools('Text', 'string'),
    'replace',
    {
      title: 'Replace',
      subtitle: 'A text with every occurrence of one part replaced.',
      template: 'in {{Text}} replace {{Old}} with {{New}}',
    },
    {
      Text,
      Old: varying('string', 'The part to replace.'),
      New: varying('string', 'What to put in its place.'),
    },
    (text, old, replacement) => replaced(textOf(text), textOf(old), textOf(replacement)),
  ),
  onValues(
    tools('Text', 'list'),
    'split',
    {
      title: 'Split',
      subtitle: 'A list of the parts between separators.',
      template: 'split {{Text}} at {{Separator}}',
    },
    { Text, Separator: varying('string', 'What stands between the parts.', ',') },
    (text, separator) => textOf(text).split(textOf(separator)),
  ),
  onValues(
    tools('Text', 'string'),
    'to_text',
    { title: 'As text', subtitle: 'Any value as text.', template: '{{Value}} as text' },
    { Value: anything('Any value.') },
    (value) => (value === null ? null : textOf(value)),
  ),
  onValues(
    tools('Text', 'number'),
    'to_number',
    {
      title: 'As a number',
      subtitle: 'Reads a number such as 12.5 from text. Other text gives no value.',
      template: '{{Value}} as a number',
    },
    { Value: anything('Text, a number or a condition.') },
    numberIn,
  ),
];
