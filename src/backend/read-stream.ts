import { enforce, type Limit } from '../../language/limits';

/** Reads a stream to its end, or stops at a limit. */
export async function readStream(stream: ReadableStream<Uint8Array>, limit: Limit): Promise<Uint8Array> {
  const reader = stream.getReader();
  const chunks: Uint8Array[] = [];
  let length = 0;
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      enforce(limit, (length += next.value.length));
      chunks.push(next.value);
    }
  } finally {
    reader.cancel().catch(() => {});
  }
  const bytes = new Uint8Array(length);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
