import { own } from '../../../language/json';
import { enforce } from '../../../language/limits';
import { callOf, type Branch, type Call, type Definition, type Expression, type Statement } from './syntax';
import { pineError, sourceLines, textOfToken, type SourceLine, type Token } from './tokens';

const LEVELS = [['or'], ['and'], ['==', '!='], ['<', '<=', '>', '>='], ['+', '-'], ['*', '/', '%']];
const PRECEDENCE = Object.fromEntries(LEVELS.flatMap((signs, level) => signs.map((sign) => [sign, level])));
const BLOCK_WORDS = ['if', 'else', 'switch', 'for', 'while'];

class PineParser {
  private readonly lines: SourceLine[];
  private nextLine: number = 0;
  private current: SourceLine = { indent: 0, tokens: [] };
  private at: number = 0;
  private depth: number = 0;
  private nodes: number = 0;

  constructor(private readonly source: string) {
    this.lines = sourceLines(source);
  }

  /** The statements that are indented by more than this. */
  block(indent: number): Statement[] {
    const statements: Statement[] = [];
    while (this.lines[this.nextLine]?.indent > indent) {
      this.startLine();
      statements.push(...this.statementsOfLine());
    }
    return statements;
  }

  private startLine(): void {
    this.current = this.lines[this.nextLine++];
    this.at = 0;
  }

  private peek(ahead: number = 0): Token | undefined {
    return this.current.tokens[this.at + ahead];
  }

  private take(text: string): boolean {
    const isThere = this.peek()?.text === text;
    if (isThere) this.at++;
    return isThere;
  }

  private fail(wanted: string): never {
    const token = this.peek();
    const last = this.current.tokens.at(-1)!;
    const cause = `${wanted} should be here, but ${token ? `there is ${token.text}` : 'the line ends'}.`;
    throw pineError(cause, this.source, token?.offset ?? last.offset + last.text.length);
  }

  private expect(text: string): void {
    if (!this.take(text)) this.fail(`"${text}"`);
  }

  private skipLine(): void {
    this.at = this.current.tokens.length;
  }

  private statementsOfLine(): Statement[] {
    const statements = [this.statement()];
    while (this.take(',') && this.peek()) statements.push(this.statement());
    if (this.peek()) this.fail('the end of the line');
    return statements;
  }

  /** What follows a heading: the rest of its line, or the lines under it. */
  private body(): Statement[] {
    enforce('depth', ++this.depth);
    const body = this.peek() ? this.statementsOfLine() : this.block(this.current.indent);
    this.depth--;
    return body;
  }

  /** Reads a name, past any types and qualifiers before it. */
  private typedName(): string | undefined {
    let name: string | undefined;
    while (this.peek()?.kind === 'name') {
      name = this.current.tokens[this.at++].text;
      const following = [0, 1, 2].map((ahead) => this.peek(ahead)?.text ?? ' ').join('');
      if (following.startsWith('[]')) this.at += 2;
      else if (/^(array|matrix|map)$/.test(name) && following.startsWith('<')) this.skipPast('>');
    }
    return name;
  }

  private skipPast(text: string): void {
    while (this.peek() && !this.take(text)) this.at++;
  }

  private statement(): Statement {
    const { text, line } = this.peek() ?? this.fail('a statement');
    const start = this.at;
    if (/^(import|type|enum|method)$/.test(text) && this.peek(1)?.kind === 'name')
      return this.skipDefinition(line);
    if (BLOCK_WORDS.includes(text)) return this.expression();
    const isTuple = this.take('[');
    const names = [this.typedName()];
    while (isTuple && this.take(',')) names.push(this.typedName());
    const [name] = names;
    const sign = !isTuple || this.take(']') ? this.peek()?.text : undefined;
    if (name && sign === '=') {
      this.at++;
      return {
        kind: 'declare',
        line,
        names: names as string[],
        isKept: /^var(ip)?$/.test(text),
        value: this.expression(),
      };
    }
    if (name && sign && /^[:+*/%-]=$/.test(sign)) {
      this.at++;
      const value = this.expression();
      const updated = sign === ':=' ? value : callOf(sign[0], line, { kind: 'name', name, line }, value);
      return { kind: 'assign', line, name, value: updated };
    }
    if (name && sign === '(' && start === 0 && this.current.tokens.some((token) => token.text === '=>'))
      return this.definition(name);
    this.at = start;
    return this.expression();
  }

  /** What it defines is unknown wherever it is used. One that may place orders stands as an order. */
  private skipDefinition(line: number): Statement {
    const skipped = [this.current];
    while (this.lines[this.nextLine]?.indent > this.current.indent) skipped.push(this.lines[this.nextLine++]);
    this.skipLine();
    const mayOrder = skipped.some(({ tokens }) => tokens.some(({ text }) => text.startsWith('strategy.')));
    return mayOrder ? callOf('strategy.order', line) : { kind: 'tuple', items: [] };
  }

  private definition(name: string): Definition {
    this.expect('(');
    const params = this.list(')', () => ({
      name: this.typedName() ?? this.fail('a name'),
      fallback: this.take('=') ? this.expression() : undefined,
    }));
    this.expect('=>');
    return { kind: 'define', name, params, body: this.body() };
  }

  private list<T>(closing: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.take(closing)) {
      if (items.length && !this.take(',')) this.fail(`"," or "${closing}"`);
      items.push(item());
    }
    return items;
  }

  private ifChain(): Expression {
    const { indent } = this.current;
    const branches: Branch[] = [{ condition: this.expression(), body: this.body() }];
    while (
      this.lines[this.nextLine]?.indent === indent &&
      this.lines[this.nextLine].tokens[0].text === 'else'
    ) {
      this.startLine();
      this.expect('else');
      branches.push({ condition: this.take('if') ? this.expression() : undefined, body: this.body() });
    }
    return { kind: 'choice', branches };
  }

  private switchChain(line: number): Expression {
    const { indent } = this.current;
    const subject = this.peek() && this.expression();
    const branches: Branch[] = [];
    if (this.peek()) this.fail('the end of the line');
    while (this.lines[this.nextLine]?.indent > indent) {
      this.startLine();
      const test = this.peek()!.text === '=>' ? undefined : this.expression();
      this.expect('=>');
      branches.push({
        condition: test && subject ? callOf('==', line, subject, test) : test,
        body: this.body(),
      });
    }
    return { kind: 'choice', branches };
  }

  private expression(): Expression {
    const { line } = this.peek() ?? this.fail('a value');
    if (this.take('if')) return this.ifChain();
    if (this.take('switch')) return this.switchChain(line);
    if (this.take('for') || this.take('while')) {
      this.skipLine();
      return { kind: 'loop', line, body: this.body() };
    }
    const condition = this.binary(0);
    if (!this.take('?')) return condition;
    enforce('depth', ++this.depth);
    const then = this.expression();
    this.expect(':');
    const otherwise = this.expression();
    this.depth--;
    return callOf('?', line, condition, then, otherwise);
  }

  private binary(lowest: number): Expression {
    let left = this.unary();
    for (let sign = this.peek(); sign && (own(PRECEDENCE, sign.text) ?? -1) >= lowest; sign = this.peek()) {
      this.at++;
      left = callOf(sign.text, sign.line, left, this.binary(PRECEDENCE[sign.text] + 1));
    }
    return left;
  }

  private unary(): Expression {
    const { line } = this.peek() ?? this.fail('a value');
    enforce('depth', ++this.depth);
    enforce('nodes', ++this.nodes);
    let value: Expression;
    if (this.take('not')) value = callOf('not', line, this.unary());
    else if (this.take('-')) value = callOf('negate', line, this.unary());
    else if (this.take('+')) value = this.unary();
    else value = this.withSuffixes(this.operand(), line);
    this.depth--;
    return value;
  }

  private withSuffixes(operand: Expression, line: number): Expression {
    let value = operand;
    for (;;) {
      if (this.take('[')) {
        value = callOf('[]', line, value, this.expression());
        this.expect(']');
      } else if (this.take('.')) {
        value = callOf('a method', line, value, this.operand());
      } else return value;
    }
  }

  private operand(): Expression {
    if (this.take('[')) return { kind: 'tuple', items: this.list(']', () => this.expression()) };
    if (this.take('(')) {
      const inner = this.expression();
      this.expect(')');
      return inner;
    }
    const token = this.peek();
    if (!token || token.kind === 'sign' || BLOCK_WORDS.includes(token.text)) this.fail('a value');
    const { kind, text, line } = token;
    this.at++;
    if (kind === 'number') return { kind: 'literal', value: Number(text), isWhole: /^\d+$/.test(text) };
    if (kind === 'text') return { kind: 'literal', value: textOfToken(token) };
    if (text.endsWith('.new') && this.take('<')) this.skipPast('>');
    return this.take('(') ? this.call(text, line) : { kind: 'name', name: text, line };
  }

  private call(name: string, line: number): Call {
    const call = callOf(name, line);
    this.list(')', () => {
      if (this.peek(1)?.text !== '=') return call.args.push(this.expression());
      const { text } = this.peek()!;
      this.at += 2;
      return call.named.set(text, this.expression());
    });
    return call;
  }
}

export function parsePine(source: string): Statement[] {
  return new PineParser(source).block(-1);
}
