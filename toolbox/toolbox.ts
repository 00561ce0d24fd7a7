import type { BlockState } from '../blocks/block-state';
import { LITERALS_CATEGORY, RULES_CATEGORY } from '../blocks/colours';
import { escapePercent } from '../blocks/definitions';
import { blockOfRule, blockOfTree, fitBlock } from '../blocks/fit';
import { LITERAL_TYPES, PACK_KEY, VALUE_FIELD } from '../blocks/names';
import { LIST_BUILDER, OBJECT_BUILDER } from '../language/findings';
import type { Language } from '../language/language';
import type { Operator } from '../language/operator';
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

export function toolboxBlock(operator: Operator, language: Language): ToolboxBlock {
  return { kind: 'block', ...blockOfTree(startingTree(operator, language), language) };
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

/** Categories in the order that the metadata first names them, after the optional rules and before the literals. */
export function buildToolbox(language: Language, { packId, colourOf, omitHidden }: ToolboxOptions): Toolbox {
  const categories = new Map<string, ToolboxCategory>();
  const groups = new Map<ToolboxCategory, Map<string, ToolboxCategory>>();
  const add = (block: BlockState, name: string, groupName?: string): void => {
    let category = categories.get(folded(name));
    if (!category) {
      category = {
        kind: 'category',
        name: escapePercent(name),
        colour: colourOf(name),
        contents: [],
        [PACK_KEY]: packId,
      };
      categories.set(folded(name), category);
      groups.set(category, new Map());
    }
    if (groupName !== undefined) {
      const known = groups.get(category)!;
      if (!known.has(groupName)) {
        known.set(groupName, {
          kind: 'category',
          name: escapePercent(groupName),
          colour: category.colour,
          contents: [],
        });
      }
      category = known.get(groupName)!;
    }
    category.contents.push({ kind: 'block', ...block });
  };

  for (const { name, required, default: value } of language.rules) {
    if (!required)
      add(blockOfRule(name, value === undefined ? undefined : { value }, language), RULES_CATEGORY);
  }
  for (const operator of language.operators.values()) {
    if (isOffered(operator, omitHidden))
      add(toolboxBlock(operator, language), operator.category, operator.group);
  }
  for (const block of literalBlocks(language)) add(block, LITERALS_CATEGORY);
  for (const [category, known] of groups) category.contents.push(...known.values());
  return { kind: 'categoryToolbox', contents: [...categories.values()] };
}
