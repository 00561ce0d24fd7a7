import * as Blockly from 'blockly/core';
import { topBlocksOf, withTopBlocks, type WorkspaceState } from '../../blocks/block-state';
import { targetOf } from '../../blocks/blockly-internals';
import { buildBlock } from '../../blocks/build-block';
import { fitBlock } from '../../blocks/fit';
import { BUILT_IN_ICONS, type Icons } from '../../blocks/icons';
import { registerBlocks, type BlockSet } from '../../blocks/registry';
import { missingRuleBlocks, withBlocksBelow } from '../../generators/entries-to-workspace';
import { PostfixGenerator } from '../../generators/postfix-generator';
import { replaceWorkspace, type Definitions } from '../../generators/replace-workspace';
import { readUserOperators, type UserOperators } from '../../generators/saved-file';
import { withOperators, type Extensions, type Language } from '../../language/language';
import { sourceOfOperators, type BlockSource } from './block-source';

export interface InstallOptions extends Extensions {
  /** Image addresses by the name that templates use between `<<` and `>>`. */
  icons?: Icons;
}

/** The pack's operators, and the user's own blocks, as one workspace sees them. */
export interface Scope extends BlockSet {
  language: Language;
  userOperators: UserOperators;
}

/** A pack that Blockly knows of. The kit and the editor are both built on it. */
export interface Installation {
  language: Language;
  generator: PostfixGenerator;
  scopeOf(workspace: Blockly.Workspace): Scope;
  /** Shows saved blocks in the workspace, all or nothing, as one undo step. */
  replace(
    workspace: Blockly.Workspace,
    state: WorkspaceState,
    userOperators: UserOperators,
    arrange?: () => void,
  ): void;
  dispose(): void;
}

/** What there is to install: a pack's contents, or the editor's own. */
export interface Installable {
  /** Tells it from others with the same block types. */
  id: string;
  language: Language;
  blocks: BlockSource;
}

/** For the editor, whose workspace no host listens to. */
export interface OwnWorkspace {
  /** Called for each new block. */
  decorate(block: Blockly.Block): void;
}

export function createInstallation(
  { id, language, blocks: packBlocks }: Installable,
  options: InstallOptions,
  ownWorkspace?: OwnWorkspace,
): Installation {
  const icons = { ...BUILT_IN_ICONS, ...options.icons };
  const scopes = new WeakMap<Blockly.Workspace, Scope>();

  const createScope = (userOperators: UserOperators): [Scope, Iterable<string>] => {
    const added = readUserOperators(userOperators, language);
    const userBlocks = sourceOfOperators(added);
    const scope: Scope = {
      packId: id,
      language: withOperators(language, added),
      userOperators,
      has: (type) => packBlocks.has(type) || userBlocks.has(type),
      build: (block) => {
        buildBlock(block, (packBlocks.get(block.type) ?? userBlocks.get(block.type)!)(), icons);
        ownWorkspace?.decorate(block);
      },
      useIn: (workspace, operators) => definitionsOf(workspace, scopeWith(operators)).activate(),
    };
    return [scope, [...userBlocks.keys()]];
  };

  const [packScope] = createScope({});
  const scopeOf = (workspace: Blockly.Workspace): Scope => scopes.get(targetOf(workspace)) ?? packScope;
  const registration = registerBlocks(packScope);
  const generator = new PostfixGenerator((workspace) => scopeOf(workspace).language);
  const addTypes = (types: Iterable<string>): void =>
    [registration, generator].forEach((target) => target.addTypes(types));
  addTypes([...packBlocks.keys()]);

  const scopeWith = (userOperators: UserOperators): Scope => {
    if (!Object.keys(userOperators).length) return packScope;
    const [scope, types] = createScope(userOperators);
    addTypes(types);
    return scope;
  };
  const definitionsOf = (workspace: Blockly.Workspace, scope: Scope): Definitions => ({
    packId: id,
    userOperators: scope.userOperators,
    activate(): void {
      scopes.set(workspace, scope);
      registration.bind(workspace, scope);
    },
  });

  const replace: Installation['replace'] = (workspace, state, userOperators, arrange) => {
    const scope = scopeWith(userOperators);
    const vocabulary = {
      language: scope.language,
      hasHostBlock: (type: string): boolean => type in Blockly.Blocks,
    };
    const blocks = topBlocksOf(state).map((block) => fitBlock(block, vocabulary));
    const whole = withBlocksBelow(withTopBlocks(state, blocks), missingRuleBlocks(blocks, language));
    replaceWorkspace(workspace, {
      state: whole,
      definitions: definitionsOf(workspace, scope),
      currentDefinitions: () => definitionsOf(workspace, scopeOf(workspace)),
      arrange,
      isQuiet: !!ownWorkspace,
    });
  };

  return {
    language,
    generator,
    scopeOf,
    replace,
    dispose(): void {
      generator.leaveHostGenerators();
      registration.release();
    },
  };
}
