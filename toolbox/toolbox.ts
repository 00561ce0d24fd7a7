import type { BlockState } from '../blocks/block-state';
import { LITERALS_CATEGORY, RULES_CATEGORY } from '../blocks/colours';
import { escapePercent } from '../blocks/definitions';
import { blockOfRule, blockOfTree, fitBlock } from '../blocks/fit';
import { LITERAL_TYPES, PACK_KEY, VALUE_FIELD } from '../blocks/names';
import { LIST_BUILDER, OBJECT_BUILDER } from '../language/findings';
import type { Language } from '../language/language';
import type { Operator } from '../language/operator';
import type { Rule } from '../language/rules';
import { folded } from '../language/spelling';
import { startingTree } from './starting-tree';

export type ToolboxBlock = BlockState & { kind: 'block' };

export interface ToolboxCategory {
  kind: 'category';
  name: string;
  colour: string;
  contents: (ToolboxBlock | ToolboxCategory)[];
  [PACK_KEY]?: string;
}

/** A Blockly toolbox definition. */
export interface Toolbox {
  kind: 'categoryToolbox';
  contents: ToolboxCategory[];
}

export interface ToolboxOptions {
  packId: string;
  colourOf(category: string): string;
  omitHidden?: boolean;
}

/** The list and object literals turn into their builders by themselves, so those are not offered twice. */
export function isOffered({ name, hidden }: Operator, omitHidden: boolean = false): boolean {
  return !(omitHidden && hidden) && name !== LIST_BUILDER && name !== OBJECT_BUILDER;
}

export function toolboxBlock(operator: Operator, language: Language): BlockState {
  return blockOfTree(startingTree(operator, language), language);
}

export function toolboxRule({ name, default: value }: Rule, language: Language): BlockState {
  return blockOfRule(name, value === undefined ? undefined : { value }, language);
}

export function literalBlocks(language: Language): BlockState[] {
  const { number, text, boolean, nothing, list, object } = LITERAL_TYPES;
  return [
    { type: number, fields: { [VALUE_FIELD]: '0' } },
    { type: text, fields: { [VALUE_FIELD]: '""' } },
    { type: boolean, fields: { [VALUE_FIELD]: 'true' } },
    { type: nothing },
    ...[list, object].map((type) => fitBlock({ type, extraState: { rows: 2 } }, { language })),
  ];
}

/** A category, or a group inside one. Its blocks are made on demand. */
export interface Category {
  name: string;
  colour: string;
  blocks: (() => BlockState)[];
  groups: Category[];
}

/** Categories in the order that the metadata first names them, after the optional rules and before the literals. */
export function categoriesOf(
  language: Language,
  { colourOf, omitHidden }: Omit<ToolboxOptions, 'packId'>,
): Category[] {
  const categories: Category[] = [];
  const known = new Map<string, Category>();
  const find = (list: Category[], key: string, name: string, colour: string): Category => {
    if (!known.has(key)) list.push(known.set(key, { name, colour, blocks: [], groups: [] }).get(key)!);
    return known.get(key)!;
  };
  const add = (block: () => BlockState, name: string, group?: string): void => {
    const category = find(categories, folded(name), name, colourOf(name));
    // A folded name has no space.
    (group === undefined
      ? category
      : find(category.groups, `${folded(name)} ${group}`, group, category.colour)
    ).blocks.push(block);
  };
  for (const rule of language.rules)
    if (!rule.required) add(() => toolboxRule(rule, language), RULES_CATEGORY);
  for (const operator of language.operators.values()) {
    if (isOffered(operator, omitHidden))
      add(() => toolboxBlock(operator, language), operator.category, operator.group);
  }
  for (const block of literalBlocks(language)) add(() => block, LITERALS_CATEGORY);
  return categories;
}

export function buildToolbox(language: Language, options: ToolboxOptions): Toolbox {
  const definitionOf = ({ name, colour, blocks, groups }: Category): ToolboxCategory => ({
    kind: 'category',
    name: escapePercent(name),
    colour,
    contents: [
      ...blocks.map((block): ToolboxBlock => ({ kind: 'block', ...block() })),
      ...groups.map(definitionOf),
    ],
  });
  const contents = categoriesOf(language, options).map((category) => ({
    ...definitionOf(category),
    [PACK_KEY]: options.packId,
  }));
  return { kind: 'categoryToolbox', contents };
}
