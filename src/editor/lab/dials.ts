import * as Blockly from 'blockly/core';
import { stateOfValue } from '../../../blocks/field-state';
import { RULE_PARAM, VALUE_FIELD } from '../../../blocks/names';
import { asOneUndoStep } from '../../../blocks/undo-step';
import { ruleCodes } from '../../../generators/rule-codes';
import { StrategyError } from '../../../language/errors';
import { labelOf } from '../../../language/operator';
import { ROW_COUNT_ARG } from '../../../language/slots';
import { isOperatorNode, type Tree } from '../../../language/tree';
import type { Analysis } from '../canvas/analysis';
import { branchesOf } from '../canvas/branches';
import type { Model } from '../canvas/model';
import { spotOfArg } from '../canvas/spots';

/** A number in the rules that can be turned. Where the same block stands twice, its numbers turn together. */
export interface Dial {
  label: string;
  value: number;
  places: { node: Tree; field: Blockly.Field; block: Blockly.Block }[];
}

export function dialsOf({ analysis, workspace, language }: Model): Dial[] {
  const dials = new Map<string, Dial>();
  const ruleLabel = (name: string): string =>
    language.rules.find((rule) => rule.name === name)?.label ?? name;
  const add = (key: string, label: string, node: Tree, block: Blockly.Block, argName: string): void => {
    const spot = spotOfArg(block, argName);
    const field = spot instanceof Blockly.BlockSvg ? spot.getField(VALUE_FIELD) : undefined;
    if (
      isOperatorNode(node) ||
      typeof node.value !== 'number' ||
      !field ||
      field instanceof Blockly.FieldDropdown
    )
      return;
    if (!dials.has(key)) dials.set(key, { label: `${node.value}: ${label}`, value: node.value, places: [] });
    dials.get(key)!.places.push({ node, field, block });
  };
  for (const { entry, node, block, code } of branchesOf(analysis, workspace)) {
    const operator = language.operators.get(node.token);
    if (entry.rule === undefined || !operator) continue;
    for (const [name, arg] of Object.entries(node.args))
      if (name !== ROW_COUNT_ARG)
        add(
          `${name} ${code}`,
          `${name} of “${labelOf(operator)}” in “${ruleLabel(entry.rule)}”`,
          arg,
          block,
          name,
        );
  }
  for (const { rule, tree, blockId } of analysis.entries)
    if (rule !== undefined) add(rule, ruleLabel(rule), tree, workspace.getBlockById(blockId!)!, RULE_PARAM);
  return [...dials.values()];
}

/** The code of the rules with each dial turned to its value. */
export function rulesWith(analysis: Analysis, dials: Dial[], values: number[]): Record<string, string> {
  const turned = new Map(
    dials.flatMap(({ places }, index) => places.map(({ node }) => [node, { value: values[index] }])),
  );
  const copy = (tree: Tree): Tree =>
    turned.get(tree) ??
    (isOperatorNode(tree)
      ? {
          token: tree.token,
          args: Object.fromEntries(Object.entries(tree.args).map(([name, arg]) => [name, copy(arg)])),
        }
      : tree);
  return ruleCodes({
    ...analysis,
    entries: analysis.entries.map((entry) => ({ ...entry, tree: copy(entry.tree) })),
  });
}

export function turnDials(dials: Dial[], values: number[]): void {
  asOneUndoStep(() =>
    dials.forEach(({ places }, index) =>
      places.forEach(({ field }) => field.setValue(stateOfValue(values[index]))),
    ),
  );
}

export const MOST_STEPS = 50;

export function stepsBetween(from: number, to: number, step: number): number[] {
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  if (!(step > 0 && to >= from))
    throw new StrategyError(
      'bad-range',
      'A range needs numbers, a step above 0, and an end that is not before its start.',
    );
  if (count > MOST_STEPS)
    throw new StrategyError(
      'limit',
      `That makes ${count} values, past the limit of ${MOST_STEPS}. Take a larger step.`,
    );
  return Array.from({ length: count }, (_, index) => Number((from + index * step).toPrecision(12)));
}

/** About seven round steps around a value. */
export function rangeAround(value: number): [from: number, to: number, step: number] {
  const rough = Math.abs(value) / 6 || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const round = [5, 2, 1].find((factor) => factor * power <= rough * 1.01)! * power;
  const step =
    Number.isInteger(value) && Math.abs(value) > 3 ? Math.max(1, round) : Number.isInteger(value) ? 1 : round;
  const from = value > 0 && value - 3 * step <= 0 ? Math.min(value, step) : value - 3 * step;
  return [from, value + 3 * step, step].map((number) => Number(number.toPrecision(12))) as [
    number,
    number,
    number,
  ];
}
