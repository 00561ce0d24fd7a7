import { infixSpellingOf } from '../dialect/dialect';
import { writePlatformNode } from '../dialect/platform';
import { closed, writeLiteral, type Written } from '../dialect/write';
import { errorAtPath } from '../errors';
import { lostParamMessage, unfilledMessage, unknownOperatorMessage } from '../findings';
import { own, setOwn, type Json } from '../json';
import type { Language } from '../language';
import { enforce, enforceBytes } from '../limits';
import { labelOf, type Operator, type SyntaxPart } from '../operator';
import { lostArgs, rowsIn, slotsOf, type Slot } from '../slots';
import { childPath, isOperatorNode, readTree, type OperatorNode, type Tree } from '../tree';

/** Fills the placeholders in one pass, so that a value is never read as syntax. */
function fill(operator: Operator, codes: Map<string, Written>, rows: number): string {
  const join = (parts: SyntaxPart[], row: number | ''): string => {
    let code = '';
    for (const part of parts) {
      if (typeof part === 'string') code += part;
      else if ('param' in part) code += (codes.get(part.param) ?? codes.get(part.param + row))!.code;
      else code += part.slot === 'count' ? rows : repeatedCode();
      enforce('codeBytes', code.length);
    }
    return code;
  };
  const repeatedCode = (): string => {
    const { syntax, join: word, separator } = operator.repeat!;
    let code = join(syntax, 1);
    for (let row = 2; row <= rows; row++) {
      code += `${separator ? ` ${separator}` : ''} ${join(syntax, row)}${word && ` ${word}`}`;
      enforce('codeBytes', code.length);
    }
    return code;
  };
  return join(operator.syntax, '');
}

function write(
  operator: Operator,
  slots: Slot[],
  codes: Map<string, Written>,
  language: Language,
  path: string,
): string {
  const args: Record<string, string> = {};
  const rows: Record<string, string>[] = [];
  for (const { name, param, row } of slots)
    setOwn(row ? (rows[row - 1] ??= {}) : args, param.name, codes.get(name)!.code);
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
  const spelling = infixSpellingOf(language);
  const printLiteral = (value: Json): Written =>
    spelling ? writeLiteral(value, spelling) : closed(JSON.stringify(value));
  const printNode = (node: Tree, path: string): Written => {
    const written = isOperatorNode(node) ? printOperator(node, path) : printLiteral(node.value);
    onNode?.(node, written.code);
    return written;
  };
  const printOperator = (node: OperatorNode, path: string): Written => {
    const operator = language.operators.get(node.token);
    if (!operator) throw errorAtPath('unknown-operator', path, unknownOperatorMessage(node.token, language));
    const rows = rowsIn(operator, node.args);
    const slots = slotsOf(operator, rows);
    const [lost] = lostArgs(operator, slots, Object.keys(node.args));
    if (lost !== undefined)
      throw errorAtPath('unknown-param', childPath(path, lost), lostParamMessage(operator, lost));
    const codes = new Map<string, Written>();
    for (const { name } of slots) {
      const child = own(node.args, name);
      if (!child)
        throw errorAtPath('unfilled-input', childPath(path, name), unfilledMessage(operator, node, name));
      codes.set(name, printNode(child, childPath(path, name)));
    }
    if (operator.generated) return closed(write(operator, slots, codes, language, path));
    return spelling
      ? writePlatformNode(operator, rows, codes, language, spelling)
      : closed(fill(operator, codes, rows));
  };
  const { code } = printNode(tree, rootPath);
  enforceBytes('codeBytes', code);
  return code;
}

/** The platform's code for a tree. An incomplete tree gives no code, only an error with its path. */
export function toCode(tree: Tree, language: Language): string {
  return print(readTree(tree), language);
}
