import { StrategyError } from '../../language/errors';
import { isRecord } from '../../language/json';
import { PACK_FORMAT, PACK_VERSION } from './pack';

export function assertPack(pack: unknown): void {
  if (!isRecord(pack) || pack.format !== PACK_FORMAT) {
    throw new StrategyError(
      'invalid-pack',
      'This is not a pack. Pass the "pack" that compile returns, or pack.json.',
    );
  }
  if (pack.version !== PACK_VERSION) {
    const cause = `This pack has format version ${pack.version}, and this release reads up to version ${PACK_VERSION}.`;
    throw new StrategyError('later-version', `${cause} Update Strategy Blocks, or compile the pack again.`);
  }
}

export function assertBlockly(version: unknown): void {
  const [major, minor] = String(version).split('.').map(Number);
  if (major === 13 || (major === 12 && minor >= 5)) return;
  const found = version === undefined ? 'Blockly is not loaded' : `this is Blockly ${version}`;
  throw new StrategyError('unsupported-blockly', `Strategy Blocks needs Blockly 12.5 or 13, but ${found}.`);
}
