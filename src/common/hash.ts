import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils';

/** The SHA-256 of some parts, in hex: typed arrays by their bytes, and all else as JSON. */
export function hashOf(...parts: readonly unknown[]): string {
  const hash = sha256.create();
  for (const part of parts) {
    const bytes = ArrayBuffer.isView(part)
      ? new Uint8Array(part.buffer, part.byteOffset, part.byteLength)
      : utf8ToBytes(JSON.stringify(part ?? null, keepInfinities));
    hash.update(`${bytes.length}:`).update(bytes);
  }
  return bytesToHex(hash.digest());
}

/** JSON would write them all as null. */
const keepInfinities = (_: string, value: unknown) =>
  typeof value === 'number' && !Number.isFinite(value) ? { number: String(value) } : value;
