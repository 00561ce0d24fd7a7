import { isRecord, type Json } from '../json';
import { enforce } from '../limits';
import type { Spelling } from '../operator';
import { CLOSED, SIGN, usualBinding, type Binding, type Piece } from './dialect';

// The one printer of infix code. Formulas, infix platforms and export targets differ only in the pieces that they give it.

/** Code, and how it holds together when it stands in other code. */
export interface Written {
  code: string;
  /** 0 where it is not known. */
  precedence: number;
  /** It starts with a sign or word of its own, as "not" does. */
  isPrefixed?: boolean;
}

export function closed(code: string): Written {
  return { code, precedence: CLOSED };
}

export function spellText(text: string, { quote = '"' }: Spelling): string {
  const quoted = JSON.stringify(text).replace(
    /[\u0085\u2028\u2029]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  if (quote === '"') return quoted;
  return `'${quoted.slice(1, -1).replace(/\\.|'/g, (mark) => ({ '\\"': '"', "'": "\\'" })[mark] ?? mark)}'`;
}

function spell(value: Json, spelling: Spelling): string {
  if (typeof value === 'string') return spellText(value, spelling);
  if (Array.isArray(value)) return `[${value.map((item) => spell(item, spelling)).join(', ')}]`;
  if (!isRecord(value)) return spelling[String(value) as 'true'] ?? String(value);
  const entries = Object.entries(value).map(
    ([key, item]) => `${spellText(key, spelling)}: ${spell(item as Json, spelling)}`,
  );
  return `{${entries.join(', ')}}`;
}

export function writeLiteral(value: Json, spelling: Spelling): Written {
  const code = spell(value, spelling);
  return code.startsWith('-') ? { code, precedence: SIGN, isPrefixed: true } : closed(code);
}

function needsBrackets(
  operand: Written,
  before: Piece | undefined,
  after: Piece | undefined,
  binding: Binding,
): boolean {
  const isNumber = /^\d[\d.e+-]*$/.test(operand.code);
  // "-3" would read back as one number, and "5.shift" not at all.
  if (isNumber && (before === '-' || (typeof after === 'string' && after.startsWith('.')))) return true;
  if (operand.precedence === CLOSED) return false;
  const isOpened = typeof before === 'string' && /([([{,;]|\w=)\s*$/.test(before);
  const isShut = typeof after === 'string' && /^\s*[)\]},;]/.test(after);
  if (isOpened && isShut) return false;
  if (typeof before === 'string' && /[-+]$/.test(before) && /^[-+]/.test(operand.code)) return true;
  const touchesOperand = typeof after === 'string' && !after.trim();
  if (operand.isPrefixed && (touchesOperand || (after === undefined && operand.precedence === SIGN)))
    return false;
  const { precedence = SIGN, associativity } = binding;
  if (operand.precedence !== precedence) return operand.precedence < precedence;
  if (associativity === 'left') return before !== undefined;
  return associativity !== 'right' || after !== undefined;
}

/** Fills pieces with their operands, and adds only the brackets that are needed. */
export function writePieces(
  pieces: Piece[],
  operandOf: (name: string) => Written,
  binding: Binding = usualBinding(pieces),
): Written {
  const [first] = pieces;
  if (pieces.length === 1) return typeof first === 'string' ? closed(first) : operandOf(first.operand);
  let code = '';
  pieces.forEach((piece, index) => {
    if (typeof piece === 'string') code += piece;
    else {
      const operand = operandOf(piece.operand);
      const isBracketed = needsBrackets(operand, pieces[index - 1], pieces[index + 1], binding);
      code += isBracketed ? `(${operand.code})` : operand.code;
    }
    enforce('codeBytes', code.length);
  });
  const isPrefixed = typeof first === 'string';
  if (isPrefixed && typeof pieces.at(-1) === 'string') return closed(code);
  return { code, precedence: binding.precedence ?? 0, isPrefixed };
}
