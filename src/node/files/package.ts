import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { version } from '../../common/index.js';

const root = dirname(createRequire(import.meta.url).resolve('tailwalk/package.json'));

/** The path of something that ships with the package. */
export const packagePath = (path: string): string => join(root, path);

let known: string | undefined;

/** The product's version with a hash of its built code, because an edited checkout keeps its version number. */
export const fingerprint = (): string =>
  (known ??= `${version}+${readFileSync(packagePath('dist/src/hash.txt'), 'utf8')}`);
