// Node 20 keeps no compiled code between processes, and compiling the command would take longer than a small study.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

/** Runs a bundle that is one function of (module, require, importMetaUrl), from the bytecode that `saveCache` left if it is there. */
export function runCachedScript<Exports>(file: string): { exports: Exports; saveCache(): void } {
  const source = readFileSync(file);
  // V8 itself checks only the length of the source, and misses the patches that Node makes to V8.
  const key = createHash('sha256').update(`${process.version} ${process.arch}`).update(source).digest('hex');
  const cacheFile = `${file}.${key.slice(0, 16)}.cache`;
  const cachedData = existsSync(cacheFile) ? readFileSync(cacheFile) : undefined;
  const script = new Script(source.toString(), {
    filename: file,
    cachedData,
  });
  const module = { exports: {} as Exports };
  script.runInThisContext()(module, createRequire(file), pathToFileURL(file).href);
  return { exports: module.exports, saveCache: () => writeFileSync(cacheFile, script.createCachedData()) };
}
