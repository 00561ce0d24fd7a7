import { ifValid, type StrategyError } from '../../../language/errors';
import { own } from '../../../language/json';
import type { Language } from '../../../language/language';
import { parseCode } from '../../../language/postfix/parse';
import { print } from '../../../language/postfix/print';
import { isOperatorNode, type Tree } from '../../../language/tree';
import type { Branch } from '../canvas/branches';

const MOST_RUNS = 40;

function descendantsOf(branch: Branch): Branch[] {
  return [branch, ...branch.children.flatMap(descendantsOf)];
}

/** The engine names a place in the code, where synthetic operators are expanded. The block with that code is to blame. */
export function branchAtPath(root: Branch, steps: string[], platform: Language): Branch {
  const branches = descendantsOf(root);
  let blamed = root;
  let node: Tree | undefined = ifValid(() => parseCode(root.valueCode ?? '', platform));
  for (const step of steps) {
    node = node && isOperatorNode(node) ? own(node.args, step) : undefined;
    const code = node && print(node, platform);
    blamed = branches.find((branch) => code !== undefined && branch.code === code) ?? blamed;
  }
  return blamed;
}

/** The innermost block that fails as `root` did. Where the error names no place, the parts are run to find it. */
export async function branchToBlame(
  root: Branch,
  error: StrategyError,
  platform: Language,
  run: (code: string) => Promise<unknown>,
): Promise<Branch> {
  if (error.path !== undefined) return branchAtPath(root, error.path.split('.').filter(Boolean), platform);
  if (/^(unreachable|timeout|no-route|bad-reply|limit|engine-stopped)$/.test(error.code)) return root;
  let runs = 0;
  const descend = async (branch: Branch): Promise<Branch> => {
    for (const child of branch.children) {
      if (
        ++runs <= MOST_RUNS &&
        (await run(child.valueCode!).then(
          () => false,
          () => true,
        ))
      )
        return descend(child);
    }
    return branch;
  };
  return descend(root);
}
