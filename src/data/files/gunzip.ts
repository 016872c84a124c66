import { InputError, messageOf } from '../../common/index.js';
import { LIMITS, tooLarge } from '../source/limits.js';
import type { Files } from './files.js';

/** A stream's bytes. Past `maxBytes` it is cancelled, with a `RangeError`. */
export async function readAtMost(stream: ReadableStream<Uint8Array>, maxBytes: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  const write = (chunk: Uint8Array) => {
    if ((length += chunk.length) > maxBytes) throw new RangeError(`More than ${maxBytes} bytes`);
    chunks.push(chunk);
  };
  await stream.pipeTo(new WritableStream({ write }));
  const whole = new Uint8Array(length);
  for (const chunk of chunks.reverse()) whole.set(chunk, (length -= chunk.length));
  return whole;
}

/** The platform's inflater checks the checksum, as fflate's does not. */
const byStream = (bytes: Uint8Array, maxBytes: number) =>
  readAtMost(
    new Blob([bytes as Uint8Array<ArrayBuffer>]).stream().pipeThrough(new DecompressionStream('gzip')),
    maxBytes,
  );

export async function gunzip(files: Files, bytes: Uint8Array, path: string): Promise<Uint8Array> {
  try {
    return await (files.gunzip ?? byStream)(bytes, LIMITS.bytes);
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge(`${path}, once decompressed,`, LIMITS.bytes);
    throw new InputError('CANNOT_READ', `${path} is a damaged gzip file (${messageOf(error)}). Download it again.`);
  }
}
