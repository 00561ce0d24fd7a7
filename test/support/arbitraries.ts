import fc from 'fast-check';

export const SEEDED = { seed: 20261219, numRuns: 120 };

const AWKWARD_NAMES = [
  '__proto__',
  'constructor',
  'toString',
  'text',
  '>',
  '%1',
  'a b',
  'é株📈',
  '<x>',
  'a--b',
  '$&',
  'VALUE',
  'x.y',
];
const AWKWARD_TEXT = [
  '',
  ' ',
  '007',
  'true',
  '"q"',
  '{{A}}',
  '$&',
  'a\r\nb',
  '\u0000\u001b',
  '\ud800',
  '\uffff',
  '</xml>',
  '%{BKY_X}',
  '?',
  '1,000',
  '2020-01-02',
];
const INPUTS = [
  'number',
  'range',
  'text',
  'url',
  'date',
  'color',
  'checkbox',
  'dropdown',
  'disabled',
  'any',
  'json',
];

const name = fc.oneof(fc.constantFrom(...AWKWARD_NAMES), fc.stringMatching(/^[A-Za-z][\w -]{0,5}[a-z]$/));
const names = (maxLength) =>
  fc.uniqueArray(name, { maxLength, selector: (text) => text.toLowerCase().replace(/\s/g, '') });
// JSON has no negative zero.
export const json = fc
  .oneof(
    fc.constantFrom(...AWKWARD_TEXT),
    fc.jsonValue({ maxDepth: 3 }),
    fc.integer(),
    fc.string({ unit: 'binary' }),
  )
  .map((item) => JSON.parse(JSON.stringify(item)));

function paramOf(input) {
  if (input === 'json') return { type: 'list', input: { type: 'text', constraints: ['json array'] } };
  return {
    input: {
      type: input,
      ...(input === 'dropdown' && { options: { 'one %1': 1, 'one two': 'two', no: false } }),
    },
  };
}

const operatorPlan = fc.record({
  params: names(3),
  inputs: fc.array(fc.constantFrom(...INPUTS), { minLength: 3, maxLength: 3 }),
  chained: fc.boolean(),
  style: fc.constantFrom('plain', 'reversed', 'constant', 'two words', 'repeats'),
  breaks: fc.boolean(),
});

/** An operator's metadata, and its syntax as a list of words and `{ param }`s for the reference printer. */
function operatorOf({ params, inputs, chained, style, breaks }, index) {
  const specs = params.map((_, at) => paramOf(inputs[at]));
  if (chained && inputs[0] === 'dropdown') {
    const options = { 1: { a: 1, b: 'two' }, two: { c: 'two' }, false: { d: false } };
    for (let at = 1; at < params.length; at++)
      specs[at] = { input: { type: 'dropdown', dependsOn: params[at - 1], options } };
  }
  const items = params.map((param) => ({ param }));
  if (style === 'reversed') items.reverse();
  if (style === 'constant') items.splice(1, 0, '"a  b"', '[1,2]');
  if (style === 'two words') items.splice(1, 0, `inner${index}`);
  if (style === 'repeats') items.push(...items.slice(0, 1));
  items.push(`word${index}`);
  const shown = (breaks ? [...params].reverse() : params).map((param) => `{{${param}}}`);
  const metadata = {
    params: Object.fromEntries(params.map((param, at) => [param, specs[at]])),
    template: `100%1 < ${shown.join(breaks ? '<br/>' : ' and ')}`,
    syntax: items.map((item) => (typeof item === 'string' ? item : `{{${item.param}}}`)).join(' '),
    category: `Kind %${index % 2}`,
  };
  return { metadata, items, params };
}

function treeOf(operators, complete, depth) {
  const literal = json.map((value) => ({ value }));
  if (depth === 0) return literal;
  const child = treeOf(operators, complete, depth - 1);
  const arg = complete ? child : fc.option(child, { nil: undefined });
  const nodes = [...operators].map(([token, { params }]) =>
    fc.tuple(...params.map(() => arg)).map((args) => ({
      token,
      args: Object.fromEntries(params.map((param, at) => [param, args[at]]).filter(([, tree]) => tree)),
    })),
  );
  return fc.oneof(literal, ...nodes);
}

/** Random metadata, a tree in it, and that tree's code by a printer that shares nothing with the product's. */
export function languageAndTree({ complete }) {
  return fc
    .tuple(
      names(5).filter((list) => list.length > 0),
      fc.array(operatorPlan, { minLength: 5, maxLength: 5 }),
    )
    .chain(([tokens, plans]) => {
      const operators = new Map(tokens.map((token, index) => [token, operatorOf(plans[index], index)]));
      const metadata = Object.fromEntries(
        [...operators].map(([token, operator]) => [token, operator.metadata]),
      );
      const print = (tree) =>
        'value' in tree
          ? JSON.stringify(tree.value)
          : operators
              .get(tree.token)
              .items.map((item) => (typeof item === 'string' ? item : print(tree.args[item.param])))
              .join(' ');
      return treeOf(operators, complete, 3).map((tree) => ({
        metadata,
        tree,
        code: complete ? print(tree) : undefined,
      }));
    });
}

/** Equality that holds for keys such as `__proto__` and `constructor`, whatever the order of the args. */
export function canonical(tree) {
  if ('value' in tree) return JSON.stringify(tree);
  const args = Object.entries(tree.args).map(([key, child]) => `${JSON.stringify(key)}:${canonical(child)}`);
  return `${Object.keys(tree)}:${JSON.stringify(tree.token)}(${args.sort()})`;
}
