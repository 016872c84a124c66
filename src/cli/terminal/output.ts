// A standard stream that fails never stops the work.
import { fstatSync, writeFileSync } from 'node:fs';
import { setImmediate as breathe } from 'node:timers/promises';
import { TailwalkError } from '../../common/index.js';

/** A reader that has seen enough, such as `head`, is no error. */
const READER_LEFT = ['EPIPE', 'ECONNRESET'];

/** Settles when all that was written to the stream is out, or has failed. */
export async function flushed(stream: NodeJS.WriteStream): Promise<void> {
  if (stream.writableLength > 0) await new Promise((done) => stream.write('', done));
  await breathe();
}

/** Gives a function to call last, which waits for standard output and rejects if some of it was lost. */
export function guardOutput(): () => Promise<void> {
  let failure: Error | undefined;
  process.stderr.on('error', () => undefined);
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (!READER_LEFT.includes(error.code ?? '')) failure ??= error;
  });
  if (fstatSync(1).isFile()) process.stdout._write = writeAll;
  return async () => {
    await flushed(process.stdout);
    if (failure) throw new TailwalkError('CANNOT_WRITE', `Cannot write the output: ${failure.message}.`);
  };
}

/** Node's own stream takes a write that a full disk cut short for a whole one. */
function writeAll(chunk: Buffer, _: BufferEncoding, done: (error?: Error) => void): void {
  try {
    writeFileSync(1, chunk);
  } catch (error) {
    return done(error as Error);
  }
  done();
}
