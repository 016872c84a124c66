import { closeSync, existsSync, fstatSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { InputError, messageOf, suggest } from '../../common/index.js';
import { tooLarge, type Files } from '../../data/index.js';

const CHUNK_BYTES = 2 ** 16;

/** An absolute path from one as people write it: relative to `folder`, with `~`, or with Windows separators. */
function resolvePath(folder: string, path: string): string {
  const expanded = /^~([/\\]|$)/.test(path) ? join(homedir(), path.slice(2)) : path;
  const literal = resolve(folder, expanded);
  return existsSync(literal) ? literal : resolve(folder, expanded.replaceAll('\\', '/'));
}

function cureForMissing(path: string): string {
  if (/\/[A-Za-z]:\//.test(path)) return 'This system has no drive letters: give the path from the study file.';
  try {
    return suggest(basename(path), readdirSync(dirname(path)));
  } catch {
    return `There is no folder ${dirname(path)}.`;
  }
}

export function unreadable(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const { code } = error as NodeJS.ErrnoException;
  if (code === 'ENOENT') return new InputError('FILE_NOT_FOUND', `There is no file ${path}. ${cureForMissing(path)}`);
  if (code === 'EISDIR') return new InputError('CANNOT_READ', `${path} is a folder. Name a file in it.`);
  return new InputError('CANNOT_READ', `Cannot read ${path}: ${messageOf(error)}.`);
}

/** Counts as it reads, because a pipe does not tell its size. */
function readUpTo(path: string, maxBytes: number): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const { size } = fstatSync(descriptor);
    const chunks: Buffer[] = [];
    for (let total = 0; Math.max(total, size) <= maxBytes;) {
      const chunk = Buffer.allocUnsafe(Math.max(size - total, CHUNK_BYTES));
      const length = readSync(descriptor, chunk);
      if (length === 0) return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
    throw tooLarge(path, maxBytes);
  } finally {
    closeSync(descriptor);
  }
}

const refusing = <T>(path: string, work: () => T): T => {
  try {
    return work();
  } catch (error) {
    throw unreadable(path, error);
  }
};

const list = (path: string) =>
  statSync(path).isDirectory() ? readdirSync(path).map((name) => join(path, name)) : undefined;

/** This machine's files, with relative paths starting at `folder`. */
export const diskFiles = (folder = '.'): Files => ({
  locate: (path) => resolvePath(folder, path),
  read: (path, maxBytes) => refusing(path, () => readUpTo(path, maxBytes)),
  list: (path) => refusing(path, () => list(path)),
  gunzip: (bytes, maxOutputLength) => gunzipSync(bytes, { maxOutputLength, chunkSize: 2 ** 20 }),
});
