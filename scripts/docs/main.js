// npm run docs -- [--keep FOLDER] [PAGE...]: rewrites the generated tables and sample output of the manual.
// The build bundles this, since it imports TypeScript.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, normalize } from 'node:path';
import { parseArgs } from 'node:util';
import { packagePath } from '../../src/node/index.js';
import { generate } from './generate.js';
import { PAGES, textOf } from './pages.js';

const { values, positionals } = parseArgs({ options: { keep: { type: 'string' } }, allowPositionals: true });

/** A kept folder is named after its page, and replaces the one kept before. */
function folderOf(page) {
  if (values.keep === undefined) return mkdtempSync(join(tmpdir(), 'tailwalk-docs-'));
  const folder = join(values.keep, page.replace(/\W/g, '-'));
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  return folder;
}

async function rewrite(page) {
  if (!PAGES.includes(page)) throw new Error(`There is no such page. The pages are: ${PAGES.join(', ')}.`);
  const before = textOf(page);
  const folder = folderOf(page);
  try {
    const { text } = await generate(before, folder);
    if (values.keep !== undefined) console.log(`Kept the files of ${page} in ${folder}.`);
    if (text === before) return;
    if (textOf(page) !== before) throw new Error('It was edited while its commands ran, so it is left as it is.');
    writeFileSync(packagePath(page), text);
    console.log(`Rewrote ${page}.`);
  } finally {
    if (values.keep === undefined) rmSync(folder, { recursive: true, force: true });
  }
}

let status = 0;
for (const page of positionals.length > 0 ? positionals : PAGES) {
  await rewrite(normalize(page).replaceAll('\\', '/')).catch((error) => {
    console.error(`${page}: ${error.message}`);
    status = 1;
  });
}
process.exitCode = status;
