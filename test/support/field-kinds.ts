import { INPUT_TYPES } from '../../language/operator';

/** One operator for each input type, named `with_<type>`, with one param `X`. */
export const FIELD_KIND_METADATA = Object.fromEntries(
  INPUT_TYPES.map((type) => [
    `with_${type.replace('-', '_')}`,
    {
      category: 'Fields',
      template: `${type} {{X}}`,
      syntax: `{{X}} with_${type.replace('-', '_')}`,
      params: {
        X: {
          tooltip: `Help for ${type}`,
          input: { type, options: type === 'dropdown' ? { One: 1, Two: '2' } : undefined },
        },
      },
    },
  ]),
);
