// The manual's pages, and the code in them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './helpers.js';

export const PAGES = [
  'README.md',
  'data/README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((file) => (file.endsWith('.md') ? `docs/${file}` : [])),
];
export const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');
export const blocksOf = (page, language) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\`$`, 'gm'))].map(([, code]) => code);
export const examples = (language) =>
  PAGES.flatMap((page) => blocksOf(page, language).map((code, i) => [page, i + 1, code]));
