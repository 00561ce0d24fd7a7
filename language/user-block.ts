import { typesOf } from './check';
import { causeOf, StrategyError } from './errors';
import { fits, kindOf } from './field-kinds';
import { isRecord, own, sameJson, setOwn, type Json } from './json';
import { withOperators, type Language } from './language';
import { readOperator } from './metadata/read-operator';
import { labelOf, type Param } from './operator';
import { parseCode } from './postfix/parse';
import { print } from './postfix/print';
import { ROW_COUNT_ARG, rowsIn, sampleNode, slotsOf } from './slots';
import { isOperatorNode, type OperatorNode, type Tree, type ValueNode } from './tree';
import { typeOfValue } from './value-types';

export const MY_BLOCKS = 'My blocks';

/** A user's block is the metadata of a synthetic operator. */
export interface UserBlock {
  title: string;
  subtitle: string;
  template: string;
  syntax: string;
  category: string;
  returns: string;
  params: Record<string, unknown>;
}

/** A plain value in an expression, which could become an input. */
export interface Candidate {
  node: ValueNode;
  /** The operator that it is in. */
  owner: string;
  param: Param;
}

function invalid(message: string): StrategyError {
  return new StrategyError('invalid-block', message);
}

export function candidatesIn(tree: Tree, language: Language): Candidate[] {
  const operator = isOperatorNode(tree) && language.operators.get(tree.token);
  if (!operator) return [];
  return slotsOf(operator, rowsIn(operator, tree.args)).flatMap(({ name, param }) => {
    const node = own(tree.args, name);
    if (!node || name === ROW_COUNT_ARG || param.dependsOn !== undefined) return [];
    return isOperatorNode(node) ? candidatesIn(node, language) : [{ node, owner: labelOf(operator), param }];
  });
}

function paramMetadata({ node: { value }, param }: Candidate): object {
  const { tooltip, types, input, constraints, min, max, step, options } = param;
  const kind = kindOf(param);
  const typed =
    kind && fits(kind, value)
      ? { type: input, constraints, min, max, step, options: options && Object.fromEntries(options) }
      : { type: 'any' };
  return JSON.parse(
    JSON.stringify({
      tooltip,
      type: types.includes('any') ? typeOfValue(value) : types.join(),
      input: { ...typed, default: value },
    }),
  );
}

/** The platform's language with this block in it. Throws unless the block gives code that the platform can read. */
export function withUserBlock(name: string, block: UserBlock, platform: Language): Language {
  const operator = readOperator(name, block, Object.keys(platform.constraints ?? {}), () => {});
  const language = withOperators(platform, [operator]);
  try {
    parseCode(print(sampleNode(operator), language), platform);
  } catch (error) {
    throw invalid(`The code is not one whole expression: ${causeOf(error)}`);
  }
  return language;
}

/**
 * Makes a block of an expression. `inputs` names the values that become inputs; values with one name share one input.
 * Gives the block, and the node that stands for the expression.
 */
export function defineBlock(
  words: { name: string; title: string; subtitle: string },
  tree: Tree,
  inputs: Map<Candidate, string>,
  { language, platform }: Record<'language' | 'platform', Language>,
): [UserBlock, OperatorNode] {
  const params: UserBlock['params'] = {};
  const instance: OperatorNode = { token: words.name, args: {} };
  const blanks = new Map<Tree, Json>();
  const blankFor = (input: string): string => `\0${input}\0`;
  for (const [candidate, input] of inputs) {
    if (!/^[\p{L}\d][\p{L}\d _%-]*$/u.test(input))
      throw invalid(`An input's name takes letters, digits and spaces; "${input}" does not fit.`);
    if (!sameJson(own(instance.args, input) ?? candidate.node, candidate.node))
      throw invalid(`Two different values are named "${input}". Give each its own name.`);
    setOwn(params, input, own(params, input) ?? paramMetadata(candidate));
    setOwn<Tree>(instance.args, input, candidate.node);
    blanks.set(candidate.node, blankFor(input));
  }
  const blanked = (node: Tree): Tree =>
    isOperatorNode(node)
      ? {
          token: node.token,
          args: Object.fromEntries(Object.entries(node.args).map(([name, child]) => [name, blanked(child)])),
        }
      : { value: blanks.get(node) ?? node.value };
  // Braces in text would read as placeholders.
  const syntax = print(blanked(tree), language).replace(
    /(?<![\p{L}\d])("(?:[^"\\]|\\.)*"|'(?:[^'"\\]|\\.)*')/gu,
    (text) => {
      const input = Object.keys(params).find((name) => print({ value: blankFor(name) }, language) === text);
      return input === undefined
        ? text.replaceAll('{', '\\u007b').replaceAll('}', '\\u007d')
        : `{{${input}}}`;
    },
  );
  const { title, subtitle } = words;
  const template = [title, ...Object.keys(params).map((name) => `${name.toLowerCase()} {{${name}}}`)].join(
    ' ',
  );
  const block = {
    title,
    subtitle,
    category: MY_BLOCKS,
    returns: typesOf(tree, language).join(),
    params,
    template,
    syntax,
  };
  const expansion = print(instance, withUserBlock(words.name, block, platform));
  if (!sameJson(parseCode(expansion, platform), parseCode(print(tree, language), platform)))
    throw invalid('This expression cannot be made into a block without changing it.');
  return [block, instance];
}

/** The block with other words and code. Its inputs are the placeholders of the code; a new one takes any value. */
export function revisedBlock(
  source: unknown,
  changes: Pick<UserBlock, 'title' | 'subtitle' | 'template' | 'syntax'>,
): UserBlock {
  const block = source as UserBlock;
  const params: UserBlock['params'] = {};
  for (const [, name] of changes.syntax.matchAll(/\{\{([^{}"]+)\}\}/g))
    setOwn(params, name, own(isRecord(block.params) ? block.params : {}, name) ?? { input: { type: 'any' } });
  return { ...block, ...changes, params };
}
