import Ajv from 'ajv';
import { lintMetadata } from '../../language';
import { CONSTRAINT_NAMES } from '../../language/constraints';
import { INPUT_TYPES } from '../../language/operator';
import schema from '../../metadata.schema.json';
import { builtInMetadata } from '../../src/engine';
import { caseMetadata } from '../support/cases';

const validate = new Ajv({ allErrors: true, allowUnionTypes: true }).compile(schema);

test('the built-in library is valid, and may name the schema', () => {
  const metadata = { $schema: './metadata.schema.json', ...builtInMetadata() };
  expect(validate(metadata)).toBe(true);
  expect(lintMetadata(metadata)).toEqual([]);
});

test('of the awkward metadata, only the misspelt input type is not', () => {
  validate(caseMetadata);
  expect(validate.errors.map(({ instancePath }) => instancePath)).toEqual([
    '/av_sma/params/Period/input/type',
  ]);
});

test('it offers every input type and constraint', () => {
  const { type, constraints } = schema.definitions.param.properties.input.properties;
  expect(type.enum).toEqual(INPUT_TYPES);
  expect(constraints.items.examples).toEqual(CONSTRAINT_NAMES);
});
