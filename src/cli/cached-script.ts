// Node 20 keeps no compiled code between processes, and compiling the command would take longer than a small study.
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

/** Runs a bundle that is one function of (module, require, importMetaUrl), from the bytecode that `saveCache` left if it is there. */
export function runCachedScript<Exports>(file: string): { exports: Exports; saveCache(): void } {
  const source = readFileSync(file);
  // V8 itself checks only the length of the source, and misses the patches that Node makes to V8.
  const key = createHash('sha256').update(`${process.version} ${process.arch}`).update(source).digest('hex');
  const cacheFile = `${file}.${key.slice(0, 16)}.cache`;
  const script = new Script(source.toString(), { filename: file, cachedData: readIntact(cacheFile) });
  const module = { exports: {} as Exports };
  script.runInThisContext()(module, createRequire(file), pathToFileURL(file).href);
  return { exports: module.exports, saveCache: () => writeSigned(cacheFile, script.createCachedData()) };
}

const digestOf = (bytes: Buffer): Buffer => createHash('sha256').update(bytes).digest();
const DIGEST_BYTES = 32;

const writeSigned = (file: string, bytes: Buffer): void => writeFileSync(file, Buffer.concat([digestOf(bytes), bytes]));

/** V8 crashes on damaged bytecode. Without any, the command only starts more slowly. */
function readIntact(file: string): Buffer | undefined {
  try {
    const signed = readFileSync(file);
    const bytes = signed.subarray(DIGEST_BYTES);
    return digestOf(bytes).equals(signed.subarray(0, DIGEST_BYTES)) ? bytes : undefined;
  } catch {
    return undefined;
  }
}
