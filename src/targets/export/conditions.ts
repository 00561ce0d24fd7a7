import { own, type Json } from '../../../language/json';
import { OPPOSITES } from './operators';
import { REWRITES } from './rewrites';
import type { BuildNode, ProgramNode } from './target';

const NEVER_MISSING = ['is_true', 'is_not', 'is_missing', '#value'];

type Operands = Record<string, ProgramNode>;

interface NodeMaker {
  /** In the target's terms. */
  apply(token: string, args: Operands): ProgramNode;
  /** Exactly this operator. */
  node(token: string, args: Operands): ProgramNode;
  literal(value: Json): ProgramNode;
  build: BuildNode;
}

/** Where a comparison with a missing value is false, "not" and "else" must ask whether a condition is known to be false. */
export class TwoValuedConditions {
  private readonly opposites = new Map<ProgramNode, ProgramNode>();

  constructor(private readonly maker: NodeMaker) {}

  mended(token: string, args: Operands): ProgramNode | undefined {
    const { A, Condition, Then, Else } = args;
    if (token === 'not') return this.whenFalse(A);
    if (token === 'is_true') return this.isNeverMissing(Condition) ? Condition : this.maker.node(token, args);
    if (token === '!=') return this.maker.build(REWRITES[token] as string, args);
    if (token !== 'if') return undefined;
    const otherwise =
      this.isNeverMissing(Condition) || Else.value === null
        ? Else
        : this.maker.node('pick', {
            Condition: this.whenFalse(Condition),
            Then: Else,
            Else: this.maker.literal(null),
          });
    return this.maker.node('pick', { Condition, Then, Else: otherwise });
  }

  private isNeverMissing(condition: ProgramNode): boolean {
    const { token, args } = condition;
    if (this.opposites.get(condition)?.token.startsWith('crosses')) return false;
    return (
      NEVER_MISSING.includes(token) ||
      (/^(and|or)$/.test(token) && Object.values(args).every((arg) => this.isNeverMissing(arg)))
    );
  }

  private whenFalse(condition: ProgramNode): ProgramNode {
    if (this.opposites.has(condition)) return this.opposites.get(condition)!;
    const { token, args, value } = condition;
    let opposite: ProgramNode;
    if (token === '#value') opposite = this.maker.literal(!value);
    else if (this.isNeverMissing(condition)) opposite = this.maker.node('is_not', { Condition: condition });
    else if (own(OPPOSITES, token)) opposite = this.maker.apply(OPPOSITES[token], args);
    else if (token === 'and' || token === 'or')
      opposite = this.maker.apply(token === 'and' ? 'or' : 'and', {
        A: this.whenFalse(args.A),
        B: this.whenFalse(args.B),
      });
    else if (token.startsWith('crosses'))
      opposite = this.maker.build('is_not({{It}}) and is_not(is_missing(change({{A}} - {{B}}, 1)))', {
        ...args,
        It: condition,
      });
    else opposite = this.maker.node('is_not', { Condition: condition });
    this.opposites.set(condition, opposite);
    if (token.startsWith('crosses')) this.opposites.set(opposite, condition);
    return opposite;
  }
}
