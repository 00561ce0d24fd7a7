import { isRecord, own, preview, type Json } from '../json';
import type { Param } from '../operator';
import { folded } from '../spelling';
import { inputOf, readOptions } from './read-param';
import { broken, type Warn } from './report';

/** The key under which a dependent dropdown lists the options for this value of its parent. */
function parentKey(value: Json): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** Gives each dependent dropdown its options, by the typed values of its parent. */
export function linkDropdowns(params: Param[], sources: Record<string, unknown>, warn: Warn): void {
  const link = (param: Param, waiting: Param[]): void => {
    const { dependsOn } = param;
    if (dependsOn === undefined || param.optionsByParent) return;
    const path = `params.${param.name}.input`;
    const parent =
      params.find(({ name }) => name === dependsOn) ??
      params.find(({ name }) => folded(name) === folded(dependsOn));
    if (parent?.input !== 'dropdown' || parent === param || waiting.includes(parent)) {
      throw broken(
        'bad-dependency',
        `${path}.dependsOn`,
        `${preview(dependsOn)} is not an earlier dropdown.`,
      );
    }
    if (parent.name !== dependsOn) {
      warn(
        'placeholder-spelling',
        `${path}.dependsOn`,
        `${preview(dependsOn)} was read as "${parent.name}".`,
      );
      param.dependsOn = parent.name;
    }
    link(parent, [...waiting, param]);

    const listed = inputOf(own(sources, param.name)).options;
    const parentOptions = parent.options ?? parent.optionsByParent!.flatMap(([, options]) => options);
    const parentValues = new Map(parentOptions.map(([, value]) => [JSON.stringify(value), value]));
    param.optionsByParent = [];
    for (const value of parentValues.values()) {
      const options = isRecord(listed) ? own(listed, parentKey(value)) : undefined;
      if (typeof options === 'object' && options && Object.keys(options).length) {
        param.optionsByParent.push([value, readOptions(options, `${path}.options`)]);
      } else {
        warn(
          'unmapped-parent',
          `${path}.options`,
          `There are no options for ${parent.name} = ${preview(value)}.`,
        );
      }
    }
    if (!param.optionsByParent.length) {
      throw broken(
        'no-options',
        `${path}.options`,
        `The dropdown has no options for any value of ${parent.name}.`,
      );
    }
  };
  for (const param of params) link(param, []);
}
