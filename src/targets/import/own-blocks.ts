import type { UserOperators } from '../../../generators/saved-file';
import { ifValid } from '../../../language/errors';
import { setOwn } from '../../../language/json';
import type { Language } from '../../../language/language';
import { isOperatorNode, type Tree } from '../../../language/tree';
import { candidatesIn, defineBlock } from '../../../language/user-block';
import type { Findings } from './findings';
import { mapArgs } from './trees';

/** Puts a block of the user's own in place of each outermost named value. The script's inputs are its inputs. */
export class OwnBlocks {
  readonly operators: UserOperators = {};
  private readonly done = new Map<Tree, Tree>();

  constructor(
    private readonly findings: Findings,
    private readonly language: Language,
  ) {}

  apply(tree: Tree): Tree {
    if (!isOperatorNode(tree)) return tree;
    if (!this.done.has(tree)) {
      const name = this.findings.names.get(tree);
      const isWorthNaming =
        name &&
        Object.values(tree.args).some((arg) => !isOperatorNode(arg) || Object.keys(arg.args).length > 0);
      const instance =
        isWorthNaming && this.standsAlone(tree) ? ifValid(() => this.define(tree, name)) : undefined;
      this.done.set(tree, instance ?? mapArgs(tree, (arg) => this.apply(arg)));
    }
    return this.done.get(tree)!;
  }

  /** A grey block must stay in sight, and a previous value in its running value. */
  private standsAlone(tree: Tree, isInRunning: boolean = false): boolean {
    if (!isOperatorNode(tree)) return true;
    if (this.findings.unknowns.has(tree) || (tree.token === 'previous' && !isInRunning)) return false;
    return Object.values(tree.args).every((arg) =>
      this.standsAlone(arg, isInRunning || tree.token === 'running'),
    );
  }

  private define(tree: Tree, title: string): Tree {
    const { language, findings } = this;
    let name = ` ${title}`;
    for (let count = 2; Object.hasOwn(this.operators, name) || language.operators.has(name); count++)
      name = ` ${title} ${count}`;
    const titleOf = (node: Tree): string =>
      (findings.inputs.get(node) ?? '').replace(/[^\p{L}\d]+/gu, ' ').trim();
    const candidates = candidatesIn(tree, language).filter(({ node }) => titleOf(node));
    const inputs = new Map(candidates.map((candidate) => [candidate, titleOf(candidate.node)]));
    const [block, instance] = defineBlock({ name, title, subtitle: 'From a Pine script' }, tree, inputs, {
      language,
      platform: language,
    });
    setOwn<unknown>(this.operators, name, block);
    return instance;
  }
}
