import { mkdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, messageOf, TailwalkError } from '../../common/index.js';

/** Writes a file whole or not at all: a reader sees the old contents or the new ones, never a part. */
export function writeWhole(file: string, contents: string | Uint8Array): void {
  const draft = `${file}.${process.pid}.tmp`;
  let drafted = false;
  try {
    const existing = statSync(file, { throwIfNoEntry: false });
    // A rename would replace a device or a pipe, such as /dev/stdout, with a plain file.
    if (existing && !existing.isFile()) return writeFileSync(file, contents);
    mkdirSync(dirname(file), { recursive: true });
    drafted = true;
    writeFileSync(draft, contents, { flush: true });
    renameSync(draft, file);
  } catch (error) {
    if (drafted) rmSync(draft, { force: true });
    const problem = `Cannot write ${file}: ${messageOf(error)}.`;
    if ((error as NodeJS.ErrnoException).code === 'ENOSPC') {
      throw new TailwalkError('DISK_FULL', `${problem} Free some space and run the command again.`);
    }
    throw new InputError('CANNOT_WRITE', `${problem} Choose a file in a folder that you may write to.`);
  }
}
