import { LIST_BUILDER, OBJECT_BUILDER } from '../../../language/findings';
import { own, sameJson, type Json } from '../../../language/json';
import { assertJson } from '../../../language/tree';
import { badValue, textOf } from '../coerce';
import { define, defineSynthetic, type BuiltIn } from './define';
import { missingIn } from './logic';
import { anything, number, oneOf, varying } from './params';
import { assertSize, listOf, objectOf, onValues, tools } from './per-bar';

const List = varying('list', 'A list, such as [1, 2, 3].', []);
const Fields = varying('object', 'An object, such as {"a": 1}.', {});
const Key = varying('string', 'The name of a value.');
const Item = anything('Any value.');

function wholeNumber(value: Json): number {
  if (!Number.isInteger(value)) throw badValue('given whole numbers', value);
  return value as number;
}

function range(from: Json, to: Json): Json {
  const length = Math.max(0, wholeNumber(to) - wholeNumber(from) + 1);
  assertSize(length, 'list');
  return Array.from({ length }, (_, index) => (from as number) + index);
}

function total(list: Json): Json {
  const items = listOf(list);
  if (items.some((item) => item !== null && typeof item !== 'number'))
    throw badValue('given a list of numbers', list);
  return items.includes(null) ? null : (items as number[]).reduce((sum, item) => sum + item, 0);
}

function parsed(text: Json): Json {
  try {
    const value: unknown = JSON.parse(textOf(text));
    assertJson(value, '');
    return value;
  } catch {
    return null;
  }
}

export const DATA_TOOLS: BuiltIn[] = [
  define(
    tools(undefined, 'any'),
    'log',
    {
      title: 'Log',
      subtitle: "Passes a value on, and records it with the bar's time.",
      template: 'log {{Value}} as {{Level}} {{Message}}',
    },
    {
      Value: anything('The value to record.', { type: 'disabled' }),
      Level: oneOf('How important it is.', ['info', 'debug', 'warning', 'error']),
      Message: varying('string', 'What to call it in the log.', 'value'),
    },
    ({ Value, Level, Message }, frame) => {
      const symbol = frame.run.universe.length > 1 ? frame.symbol : undefined;
      if (frame.isFinal)
        frame.run.logs.push({ value: Value, level: Level, message: Message, times: frame.now.data, symbol });
      return Value;
    },
  ),
  define(
    tools(undefined, 'boolean'),
    'is_missing',
    {
      title: 'Is missing',
      subtitle: 'True where there is no value, as while an indicator warms up.',
      template: '{{Value}} is missing',
    },
    { Value: anything('Any value.', { type: 'disabled' }) },
    ({ Value }) => missingIn(Value),
  ),
  onValues(
    tools('Lists', 'list'),
    'append',
    {
      title: 'Append',
      subtitle: 'A list with one more item at its end.',
      template: '{{List}}<br/><center>append</center><br/>{{Item}}',
    },
    { List, Item },
    (list, item) => [...listOf(list), item],
  ),
  onValues(
    tools('Lists', 'number'),
    'length',
    {
      title: 'Length of a list',
      subtitle: 'How many items a list or feed has.',
      template: 'length of {{List}}',
    },
    { List },
    (list) => listOf(list).length,
  ),
  onValues(
    tools('Lists', 'any'),
    'item',
    {
      title: 'Item of a list',
      subtitle: 'The item at a place. 1 is the first and −1 the last.',
      template: 'item {{Place}} of {{List}}',
    },
    { List, Place: number('Counted from 1, or back from −1.', 1) },
    (list, place) =>
      place === 0 ? null : (listOf(list).at(wholeNumber(place) - +((place as number) > 0)) ?? null),
  ),
  onValues(
    tools('Lists', 'boolean'),
    'list_contains',
    {
      title: 'List contains',
      subtitle: 'True when a value is in a list.',
      template: '{{List}} has the item {{Item}}',
    },
    { List, Item },
    (list, item) => (item === null ? null : listOf(list).some((other) => sameJson(other, item))),
  ),
  onValues(
    tools('Lists', 'number'),
    'list_sum',
    { title: 'Total of a list', subtitle: 'The sum of a list of numbers.', template: 'total of {{List}}' },
    { List },
    total,
  ),
  onValues(
    tools('Lists', 'list'),
    'range',
    {
      title: 'Range',
      subtitle: 'The whole numbers from one to another.',
      template: 'numbers from {{From}} to {{To}}',
    },
    { From: number('The first number.', 1), To: number('The last number.', 10) },
    range,
  ),
  defineSynthetic(
    tools('Lists', 'list'),
    LIST_BUILDER,
    { title: 'List', subtitle: 'A list whose items come from blocks.', template: 'list {{...}}' },
    { Item },
    { syntax: '[] {{...}}', repeat: { template: '{{Item}}', syntax: '{{Item}} append' } },
  ),
  onValues(
    tools('Objects and JSON', 'any'),
    'get',
    {
      title: 'Value of a key',
      subtitle: 'What an object holds under a name.',
      template: '{{Key}} of {{Object}}',
    },
    { Object: Fields, Key },
    (object, key) => own(objectOf(object), textOf(key)) ?? null,
  ),
  onValues(
    tools('Objects and JSON', 'object'),
    'set',
    {
      title: 'Set a key',
      subtitle: 'An object with one value added or replaced.',
      template: '{{Object}} with {{Key}} set to {{Value}}',
    },
    { Object: Fields, Key, Value: Item },
    (object, key, value) => ({
      ...objectOf(object),
      [textOf(key)]: value,
    }),
  ),
  onValues(
    tools('Objects and JSON', 'list'),
    'keys',
    { title: 'Keys', subtitle: "A list of an object's names.", template: 'keys of {{Object}}' },
    { Object: Fields },
    (object) => Object.keys(objectOf(object)),
  ),
  onValues(
    tools('Objects and JSON', 'any'),
    'parse_json',
    {
      title: 'Read JSON',
      subtitle: 'The value that JSON text stands for. Other text gives no value.',
      template: 'read JSON {{Text}}',
    },
    { Text: varying('string', 'JSON text.') },
    parsed,
  ),
  onValues(
    tools('Objects and JSON', 'string'),
    'to_json',
    { title: 'Write JSON', subtitle: 'Any value as JSON text.', template: '{{Value}} as JSON' },
    { Value: Item },
    (value) => JSON.stringify(value),
  ),
  defineSynthetic(
    tools('Objects and JSON', 'object'),
    OBJECT_BUILDER,
    { title: 'Object', subtitle: 'An object whose values come from blocks.', template: 'object {{...}}' },
    { Key, Value: Item },
    {
      syntax: '{} {{...}}',
      repeat: { template: '<br/>{{Key}} : {{Value}}', syntax: '{{Key}} {{Value}} set' },
    },
  ),
];
