import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { version } from '../../common/index.js';

const root = dirname(createRequire(import.meta.url).resolve('tailwalk/package.json'));

/** The path of something that ships with the package. */
export const packagePath = (path: string): string => join(root, path);

let known: string | undefined;

/** The product's version with a hash of its built code, because an edited checkout keeps its version number. */
export function fingerprint(): string {
  if (known) return known;
  const files = readdirSync(packagePath('dist/src')).filter((file) => file.endsWith('.js'));
  const hash = createHash('sha256');
  for (const file of files.sort()) hash.update(readFileSync(packagePath(`dist/src/${file}`)));
  return (known = `${version}+${hash.digest('hex').slice(0, 12)}`);
}
