import { colourOf, hashOf, LITERALS_CATEGORY, RULES_CATEGORY } from '../../blocks/colours';
import { operatorDefinitions, ruleDefinitions } from '../../blocks/definitions';
import { literalDefinitions } from '../../blocks/literal-definitions';
import type { Diagnostic } from '../../language/errors';
import type { Language } from '../../language/language';
import { lintLanguage } from '../../language/metadata/lint';
import {
  readMetadata,
  type LanguageOptions,
  type MetadataSource,
} from '../../language/metadata/read-metadata';
import { buildToolbox } from '../../toolbox/toolbox';
import { PACK_FORMAT, PACK_VERSION, type Pack } from './pack';

export interface CompileOptions extends Pick<LanguageOptions, 'rules' | 'constraints'> {
  /** Keeps `hidden` operators out of the toolbox. They still load. */
  omitHidden?: boolean;
  /** Hex colours by category name. */
  colours?: Record<string, string>;
}

export function packOf(language: Language, { omitHidden, colours }: CompileOptions): Pack {
  const known = new Map<string, string>();
  const colour = (category: string): string => {
    if (!known.has(category)) known.set(category, colourOf(category, colours));
    return known.get(category)!;
  };
  const operators = [...language.operators.values()];
  const rules = [...language.rules];
  const identity = JSON.stringify([operators, rules, colours]);
  const id = hashOf(identity).toString(36) + identity.length.toString(36);
  const blocks = [
    ...rules.flatMap((rule) => ruleDefinitions(rule, colour(RULES_CATEGORY))),
    ...operators.flatMap((operator) => operatorDefinitions(operator, colour(operator.category))),
    ...literalDefinitions(colour(LITERALS_CATEGORY)),
  ];
  const toolbox = buildToolbox(language, { packId: id, colourOf: colour, omitHidden });
  return { format: PACK_FORMAT, version: PACK_VERSION, id, blocks, toolbox, operators, rules };
}

/**
 * Compiles operator metadata into block definitions and a toolbox. A broken operator is left out, with a diagnostic.
 * Throws only when the metadata as a whole is unreadable or past a limit.
 */
export function compile(
  metadata: MetadataSource,
  options: CompileOptions = {},
): { pack: Pack; diagnostics: Diagnostic[] } {
  const { language, diagnostics } = readMetadata(metadata, options);
  return { pack: packOf(language, options), diagnostics: [...diagnostics, ...lintLanguage(language)] };
}
