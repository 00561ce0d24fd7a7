import { errorAt, type StrategyError } from '../../../language/errors';

export interface Token {
  kind: 'name' | 'number' | 'text' | 'sign';
  text: string;
  offset: number;
  line: number;
}

/** One statement's tokens, with its wrapped parts joined. */
export interface SourceLine {
  indent: number;
  tokens: Token[];
}

const PIECE =
  /(?<gap>[^\S\r\n]+|\/\/[^\r\n]*)|(?<end>\r\n|\r|\n)|(?<name>[\p{L}_][\p{L}\d_.]*)|(?<number>(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|(?<text>"(?:[^"\\\r\n]|\\.)*"|'(?:[^'\\\r\n]|\\.)*'|#[\da-f]{6,8})|(?<sign>=>|[:=!<>+*/%-]=|[-+*/%<>=?:,.()[\]])/iuy;
const KINDS = ['name', 'number', 'text', 'sign'] as const;
const INDENT = 4;

export function pineError(cause: string, source: string, offset: number): StrategyError {
  return errorAt('invalid-pine', cause, source, offset);
}

/** A line goes on the last where a bracket is open, or where its indent is no multiple of four. */
export function sourceLines(source: string): SourceLine[] {
  const lines: SourceLine[] = [];
  const brackets: Token[] = [];
  let line = 1;
  let lineStart: number | undefined = 0;
  for (let offset = 0; offset < source.length; offset = PIECE.lastIndex) {
    PIECE.lastIndex = offset;
    const groups = PIECE.exec(source)?.groups;
    if (!groups) {
      const cause = /["']/.test(source[offset])
        ? 'this text has no closing quote.'
        : `Pine has no sign "${source[offset]}".`;
      throw pineError(cause, source, offset);
    }
    if (groups.end) {
      line++;
      lineStart = PIECE.lastIndex;
    }
    const kind = KINDS.find((name) => groups[name]);
    if (!kind) continue;
    if (lineStart !== undefined) {
      const indent = source.slice(lineStart, offset).replaceAll('\t', ' '.repeat(INDENT)).length;
      if (!lines.length || (!brackets.length && indent % INDENT === 0)) lines.push({ indent, tokens: [] });
      lineStart = undefined;
    }
    const token = { kind, text: groups[kind], offset, line };
    lines.at(-1)!.tokens.push(token);
    if (/^[([]$/.test(token.text)) brackets.push(token);
    if (/^[)\]]$/.test(token.text)) brackets.pop();
  }
  if (brackets.length) throw pineError('this bracket is never closed.', source, brackets[0].offset);
  return lines;
}

export function textOfToken({ text }: Token): string {
  if (text.startsWith('#')) return text;
  return text.slice(1, -1).replace(/\\(.)/g, (_, letter: string) => ({ n: '\n', t: '\t' })[letter] ?? letter);
}
