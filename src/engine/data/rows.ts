const QUOTE = 34;
const NEWLINE = 10;
const RETURN = 13;
const SPACE = 32;
const MOST_CELLS = 65_536;

/**
 * Walks delimited text a row at a time. Cells are offsets into the text, so a million rows make no strings,
 * and each row knows its line in the file; CSV libraries offer neither.
 */
export class RowCursor {
  text: string = '';
  /** The row's line in the file, from 1. */
  line: number = 0;
  count: number = 0;
  readonly starts: Int32Array = new Int32Array(MOST_CELLS);
  readonly ends: Int32Array = new Int32Array(MOST_CELLS);
  private position = 0;
  private nextLine = 1;
  private chunk = 0;
  private readonly separator: number;

  /** Each chunk ends with a whole line. A space as separator stands for any run of spaces. */
  constructor(
    private readonly chunks: string[],
    separator: string,
  ) {
    this.separator = separator.charCodeAt(0);
  }

  next(): boolean {
    while (this.position >= this.text.length) {
      if (this.chunk >= this.chunks.length) return false;
      this.text = this.chunks[this.chunk++];
      this.position = 0;
    }
    const { text, separator, starts, ends } = this;
    const { length } = text;
    let at = this.position;
    let count = 0;
    let code: number;
    this.line = this.nextLine++;
    do {
      while (at < length && text.charCodeAt(at) === SPACE) at++;
      const closing = at < length && text.charCodeAt(at) === QUOTE ? this.closingQuote(at) : -1;
      const start = closing < 0 ? at : at + 1;
      if (closing >= 0) at = closing;
      for (code = NEWLINE; at < length; at++) {
        const found = text.charCodeAt(at);
        if (found === separator || found === NEWLINE || found === RETURN) {
          code = found;
          break;
        }
      }
      if (count < MOST_CELLS) {
        starts[count] = start;
        ends[count++] = closing < 0 ? at : closing;
      }
      at++;
    } while (code === separator);
    this.position = code === RETURN && at < length && text.charCodeAt(at) === NEWLINE ? at + 1 : at;
    this.count = count;
    return true;
  }

  /** A quote that does not close soon, just before the end of a cell, is a stray one and must not swallow rows. */
  private closingQuote(opening: number): number {
    const { text, separator } = this;
    const limit = Math.min(text.length, opening + 2000);
    let lines = 0;
    for (let at = opening + 1; at < limit && lines < 3; at++) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE) lines++;
      if (code !== QUOTE) continue;
      let after = at + 1;
      if (text.charCodeAt(after) === QUOTE) at++;
      else {
        while (separator !== SPACE && text.charCodeAt(after) === SPACE) after++;
        const next = text.charCodeAt(after);
        if (after < text.length && next !== separator && next !== NEWLINE && next !== RETURN) return -1;
        this.nextLine += lines;
        return at;
      }
    }
    return -1;
  }

  /** Without the marks that spreadsheets use to keep text as text. */
  cell(index: number): string {
    if (index < 0 || index >= this.count) return '';
    return this.text
      .slice(this.starts[index], this.ends[index])
      .replace(/^\s*(="*|')|"+\s*$/g, '')
      .trim();
  }

  /** Whether a cell is this text exactly, without making a string of it. */
  holds(index: number, text: string): boolean {
    const start = this.starts[index];
    return (
      index < this.count && this.ends[index] - start === text.length && this.text.startsWith(text, start)
    );
  }

  cells(): string[] {
    const cells = Array.from({ length: this.count }, (_, index) => this.cell(index));
    return cells.slice(0, cells.findLastIndex(Boolean) + 1);
  }
}
