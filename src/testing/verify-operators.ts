import * as Blockly from 'blockly/core';
import { operatorType } from '../../blocks/names';
import { messageOf, StrategyError } from '../../language/errors';
import { fits, kindOf } from '../../language/field-kinds';
import { own, preview, setOwn, type Json } from '../../language/json';
import type { MetadataSource } from '../../language/metadata/read-metadata';
import { isSynthetic, optionsOf, type Operator } from '../../language/operator';
import { parseCode } from '../../language/postfix/parse';
import { print } from '../../language/postfix/print';
import { slotsOf } from '../../language/slots';
import { isOperatorNode, type OperatorNode, type Tree, type ValueNode } from '../../language/tree';
import { compile } from '../pack/compile';
import type { Kit } from '../pack/install';
import { withKit, type TestOptions } from './generate-code';

const PICKED = ['2024-03-15', '09:30', '2024-03-15T09:30', '2024-03', '2024-W11', '#336699'];

/** Each input gets a value of its own that its field can hold, so that swapped inputs show. */
function filledNode(operator: Operator): OperatorNode {
  const args: Record<string, Tree> = {};
  slotsOf(operator, operator.repeat?.start ?? 0).forEach(({ name, param }, index) => {
    const parent = own(args, param.dependsOn ?? '') as ValueNode | undefined;
    const options = optionsOf(param, parent?.value).map(([, value]) => value);
    const candidates: Json[] = [...options.slice(-1), index + 1, `text ${index + 1}`, true, ...PICKED];
    setOwn(args, name, { value: candidates.find((value) => fits(kindOf(param) ?? 'any', value))! });
  });
  return { token: operator.name, args };
}

/** JSON in which the order of args does not count. */
function canonical(tree: Tree | null): string {
  if (!tree || !isOperatorNode(tree)) return JSON.stringify(tree);
  const args = Object.keys(tree.args)
    .sort()
    .map((name) => `${name}: ${canonical(tree.args[name])}`);
  return `${tree.token}(${args.join(', ')})`;
}

function verify(operator: Operator, kit: Kit, workspace: Blockly.Workspace): void {
  const tree = filledNode(operator);
  const code = print(tree, kit.language);
  const expectSame = (what: string, actual: string, wanted: string): void => {
    if (actual !== wanted)
      throw new Error(`${what} gives ${preview(actual, 200)}, not ${preview(wanted, 200)}.`);
  };
  const routes: Record<string, () => object> = {
    'Its block': () => tree,
    'Blockly JSON': () => Blockly.serialization.workspaces.save(workspace),
    'Blockly XML': () => Blockly.Xml.workspaceToDom(workspace),
  };
  for (const [route, source] of Object.entries(routes)) {
    kit.load(workspace, source());
    const [block] = workspace.getBlocksByType(operatorType(operator.name), false);
    expectSame(route, canonical(block ? kit.toTree(block) : null), canonical(tree));
    expectSame(`${route}, generated,`, kit.generator.workspaceToCode(workspace), code);
  }
  if (operator.generated) return;
  const back = parseCode(code, kit.language);
  if (isSynthetic(operator.name)) expectSame('Its code, read back,', print(back, kit.language), code);
  else expectSame('Its code, read back,', canonical(back), canonical(tree));
}

/**
 * Checks that every operator compiles, becomes a block, generates its code, and comes back from that code, from
 * Blockly JSON and from Blockly XML. Throws one error that lists each that does not; otherwise returns their names.
 */
export function verifyOperators(metadata: MetadataSource, options: TestOptions = {}): string[] {
  const { pack, diagnostics } = compile(metadata, options);
  const failures = diagnostics
    .filter(({ severity }) => severity === 'error')
    .map(({ operator, path, message }) => `${preview(operator)}${path && ` at ${path}`}: ${message}`);
  withKit(pack, options, (kit, workspace) => {
    for (const operator of pack.operators) {
      try {
        verify(operator, kit, workspace);
      } catch (error) {
        failures.push(`${preview(operator.name)}: ${messageOf(error)}`);
      }
    }
  });
  if (failures.length)
    throw new StrategyError('broken-operators', ['These operators do not work:', ...failures].join('\n  '));
  return pack.operators.map(({ name }) => name);
}
