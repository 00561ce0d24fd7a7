import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { infixSpellingOf } from '../../language/dialect/dialect';
import { readableJson } from '../../language/json';
import { languageOf } from '../../language/language';
import type { Pack } from '../pack/pack';

/** An expression for the pack's data that is safe inside a script element and in any encoding, and keeps `__proto__`. */
function dataExpression(pack: Pack): string {
  const escaped = JSON.stringify(JSON.stringify(pack)).replace(
    /[<\u007f-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `JSON.parse(${escaped})`;
}

/** The files of a compiled pack, by name. */
export function packFiles(pack: Pack): Record<string, string> {
  const isInfix = infixSpellingOf(languageOf(pack.operators, pack.rules)) !== undefined;
  const template = (name: string): string =>
    readFileSync(join(__dirname, isInfix ? 'pack/infix' : 'pack', name), 'utf8');
  const script = (name: string): string => template(name).replace('__PACK__', () => dataExpression(pack));
  return {
    'pack.json': `${readableJson(pack)}\n`,
    'pack.mjs': script('pack.mjs.txt'),
    'pack.umd.js': script('pack.umd.txt'),
    'pack.d.mts': template('types.txt'),
    'pack.umd.d.ts': `${template('types.txt')}\nexport as namespace StrategyBlocksPack;\n`,
  };
}
