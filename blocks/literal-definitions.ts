import type { FieldKind } from '../language/field-kinds';
import { UNKNOWN_COLOUR } from './colours';
import {
  FIELD_TYPES,
  label,
  operatorDefinitions,
  SHAPES,
  valueBlock,
  type BlockArg,
  type BlockDefinition,
} from './definitions';
import { cellType, LITERAL_TYPES, UNKNOWN_TYPE, VALUE_FIELD } from './names';
import { LIST_TABLE, OBJECT_TABLE } from './shapes';

export const UNKNOWN_CELL_TYPE = cellType(UNKNOWN_TYPE, VALUE_FIELD);

/** Title and subtitle of the literals that hold one field or none. */
export const LITERAL_HELP: Record<string, [title: string, subtitle: string]> = {
  [LITERAL_TYPES.number]: ['Number', 'A number, such as 14 or 0.5.'],
  [LITERAL_TYPES.text]: ['Text', 'Any text, even none.'],
  [LITERAL_TYPES.boolean]: ['True or false', 'A fixed answer to a condition.'],
  [LITERAL_TYPES.nothing]: ['Nothing', 'No value at all (null).'],
  [LITERAL_TYPES.json]: ['JSON', 'Any value, written as JSON.'],
};

function field(kind: FieldKind, watermark: string): BlockArg {
  return { type: FIELD_TYPES.value, name: VALUE_FIELD, kind, watermark };
}

/** The literal blocks and the grey block, which come with every pack. */
export function literalDefinitions(colour: string): BlockDefinition[] {
  const literal = (type: string, args: BlockArg[], shape: number = SHAPES.round): BlockDefinition =>
    valueBlock(type, args, colour, LITERAL_HELP[type].join(': '), shape);
  const options = ['true', 'false'].map((word) => [word, word]);
  const unknownTooltip =
    'This does not fit the current operators. It is kept as it is, and returns when they do.';
  return [
    literal(LITERAL_TYPES.number, [label('number'), field('number', 'Number')]),
    literal(LITERAL_TYPES.text, [label('text'), field('string', '')]),
    literal(
      LITERAL_TYPES.boolean,
      [{ type: FIELD_TYPES.dropdown, name: VALUE_FIELD, options, watermark: 'choose' }],
      SHAPES.pointed,
    ),
    literal(LITERAL_TYPES.nothing, [label('nothing')]),
    literal(LITERAL_TYPES.json, [label('JSON'), field('json', 'Value')]),
    ...operatorDefinitions(LIST_TABLE, colour, LITERAL_TYPES.list),
    ...operatorDefinitions(OBJECT_TABLE, colour, LITERAL_TYPES.object),
    valueBlock(UNKNOWN_TYPE, [label('?')], UNKNOWN_COLOUR, unknownTooltip, SHAPES.round),
    valueBlock(UNKNOWN_CELL_TYPE, [field('any', 'Value')], UNKNOWN_COLOUR, unknownTooltip, SHAPES.round),
  ];
}
