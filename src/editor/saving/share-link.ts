import type { SavedFile } from '../../../generators/saved-file';
import { StrategyError } from '../../../language/errors';
import { readStream } from '../../backend/read-stream';

// The fragment is "strategy=1." and a saved file, deflated with zlib's checksum, in base64url.
const FRAGMENT = /^#strategy=(\d+)\.(.*)$/s;
const LINK_VERSION = 1;
// Browsers refuse longer addresses.
const LONGEST_LINK = 2_000_000;

function through(bytes: BlobPart, transform: GenericTransformStream): Promise<Uint8Array> {
  return readStream(new Blob([bytes]).stream().pipeThrough(transform), 'strategyBytes');
}

export async function shareFragment(file: SavedFile): Promise<string> {
  // Block ids are random, and so would be most of the link.
  const text = JSON.stringify(file, function (this: Record<string, unknown>, key: string, value: unknown) {
    return key === 'id' && String(this.type).startsWith('sb_') ? undefined : value;
  });
  const bytes = await through(text, new CompressionStream('deflate'));
  const encoded = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  if (encoded.length > LONGEST_LINK)
    throw new StrategyError('limit', 'This strategy is too large for a link. Download it instead.');
  return `#strategy=${LINK_VERSION}.${encoded.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')}`;
}

export function isShareFragment(fragment: string): boolean {
  return fragment.startsWith('#strategy=');
}

/** The bytes of the saved file in a fragment. */
export async function readShareFragment(fragment: string): Promise<Uint8Array> {
  const [, version, encoded = ''] = FRAGMENT.exec(fragment) ?? [];
  if (Number(version) > LINK_VERSION) {
    const cause = `This link has format version ${version}, and this release reads up to version ${LINK_VERSION}.`;
    throw new StrategyError('later-version', cause);
  }
  try {
    const binary = atob(
      encoded
        .replace(/[.,;)]+$/, '')
        .replaceAll('-', '+')
        .replaceAll('_', '/'),
    );
    return await through(
      Uint8Array.from(binary, (character) => character.charCodeAt(0)),
      new DecompressionStream('deflate'),
    );
  } catch (error) {
    if (error instanceof StrategyError) throw error;
    throw new StrategyError('invalid-link', 'The link is damaged or cut short. Ask for the whole of it.');
  }
}
