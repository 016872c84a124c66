import { readdirSync, readFileSync } from 'node:fs';
import { extname, join, sep } from 'node:path';
import { hashOf } from '../../common/index.js';
import { codeRoot, version } from './package.js';

let known: string | undefined;

/** The product's version with a hash of its code, because an edited checkout keeps its version number. */
export function fingerprint(): string {
  if (known) return known;
  const files = ['src', 'strategies']
    .flatMap((folder) =>
      readdirSync(join(codeRoot, folder), { recursive: true, encoding: 'utf8' }).map((file) => join(folder, file)),
    )
    .map((file) => file.replaceAll(sep, '/'))
    .filter((file) => file.endsWith(extname(import.meta.url)) && !/^src\/(cli|report)\//.test(file))
    .sort();
  const hash = hashOf(...files.map((file) => readFileSync(join(codeRoot, file))));
  return (known = `${version}+${hash.slice(0, 12)}`);
}
