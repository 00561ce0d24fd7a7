import { errorAtPath } from '../errors';
import { lostParamMessage, unfilledMessage, unknownOperatorMessage } from '../findings';
import { own, setOwn } from '../json';
import type { Language } from '../language';
import { enforce, enforceBytes } from '../limits';
import { labelOf, type Operator, type SyntaxPart } from '../operator';
import { lostArgs, rowsIn, slotsOf, type Slot } from '../slots';
import { childPath, isOperatorNode, readTree, type OperatorNode, type Tree } from '../tree';

/** Fills the placeholders in one pass, so that a value is never read as syntax. */
function fill(operator: Operator, codes: Map<string, string>, rows: number): string {
  const join = (parts: SyntaxPart[], row: number | ''): string => {
    let code = '';
    for (const part of parts) {
      if (typeof part === 'string') code += part;
      else if ('param' in part) code += codes.get(part.param) ?? codes.get(part.param + row);
      else code += part.slot === 'count' ? rows : repeatedCode();
      enforce('codeBytes', code.length);
    }
    return code;
  };
  const repeatedCode = (): string => {
    const { syntax, join: word } = operator.repeat!;
    let code = join(syntax, 1);
    for (let row = 2; row <= rows; row++) {
      code += ` ${join(syntax, row)}${word && ` ${word}`}`;
      enforce('codeBytes', code.length);
    }
    return code;
  };
  return join(operator.syntax, '');
}

function write(
  operator: Operator,
  slots: Slot[],
  codes: Map<string, string>,
  language: Language,
  path: string,
): string {
  const args: Record<string, string> = {};
  const rows: Record<string, string>[] = [];
  for (const { name, param, row } of slots)
    setOwn(row ? (rows[row - 1] ??= {}) : args, param.name, codes.get(name)!);
  const code = own(language.writers, operator.name)?.(args, rows);
  if (typeof code !== 'string' || !code.trim()) {
    throw errorAtPath('no-writer', path, `No registered function gave code for "${labelOf(operator)}".`);
  }
  enforce('codeBytes', code.length);
  return code.trim();
}

/** The code of a tree whose shape is known to be sound. `onNode` hears the code of each node. */
export function print(
  tree: Tree,
  language: Language,
  rootPath: string = '',
  onNode?: (node: Tree, code: string) => void,
): string {
  const printNode = (node: Tree, path: string): string => {
    const code = isOperatorNode(node) ? printOperator(node, path) : JSON.stringify(node.value);
    onNode?.(node, code);
    return code;
  };
  const printOperator = (node: OperatorNode, path: string): string => {
    const operator = language.operators.get(node.token);
    if (!operator) throw errorAtPath('unknown-operator', path, unknownOperatorMessage(node.token, language));
    const rows = rowsIn(operator, node.args);
    const slots = slotsOf(operator, rows);
    const [lost] = lostArgs(operator, slots, Object.keys(node.args));
    if (lost !== undefined)
      throw errorAtPath('unknown-param', childPath(path, lost), lostParamMessage(operator, lost));
    const codes = new Map<string, string>();
    for (const { name } of slots) {
      const child = own(node.args, name);
      if (!child)
        throw errorAtPath('unfilled-input', childPath(path, name), unfilledMessage(operator, node, name));
      codes.set(name, printNode(child, childPath(path, name)));
    }
    return operator.generated ? write(operator, slots, codes, language, path) : fill(operator, codes, rows);
  };
  const code = printNode(tree, rootPath);
  enforceBytes('codeBytes', code);
  return code;
}

/** The postfix code of a tree. An incomplete tree gives no code, only an error with its path. */
export function toCode(tree: Tree, language: Language): string {
  return print(readTree(tree), language);
}
