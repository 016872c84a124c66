import { InputError, messageOf } from '../../common/index.js';
import { LIMITS, tooLarge } from '../limits.js';

/** The platform's inflater checks the checksum, as fflate's does not, and as a stream it can be stopped at the limit. */
export async function gunzip(bytes: Uint8Array, path: string): Promise<Uint8Array> {
  const reader = new Blob([bytes]).stream().pipeThrough<Uint8Array>(new DecompressionStream('gzip')).getReader();
  const damaged = (error: unknown) => {
    throw new InputError('CANNOT_READ', `${path} is a damaged gzip file (${messageOf(error)}). Download it again.`);
  };
  const chunks: Uint8Array[] = [];
  let length = 0;
  for (let chunk; (chunk = (await reader.read().catch(damaged)).value); chunks.push(chunk)) {
    length += chunk.length;
    if (length <= LIMITS.bytes) continue;
    await reader.cancel();
    throw tooLarge(`${path}, once decompressed,`, LIMITS.bytes);
  }
  const whole = new Uint8Array(length);
  for (const chunk of chunks.reverse()) whole.set(chunk, (length -= chunk.length));
  return whole;
}
