// The manual's pages, and the code blocks in them.
import { readdirSync, readFileSync } from 'node:fs';
import { packagePath } from '../../src/node/index.js';

export const PAGES = [
  'README.md',
  'data/README.md',
  ...readdirSync(packagePath('docs'), { recursive: true })
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file.replaceAll('\\', '/')}`)
    .sort(),
];

export const textOf = (page) => readFileSync(packagePath(page), 'utf8');

/** Words such as `deep` and `omit=a,b`, as `{ deep: true, omit: 'a,b' }`. */
export function optionsOf(words) {
  return Object.fromEntries(
    words.map((word) => {
      const at = word.indexOf('=');
      return at < 0 ? [word, true] : [word.slice(0, at), word.slice(at + 1)];
    }),
  );
}

export function refuseOthers(options) {
  const [unknown] = Object.keys(options);
  if (unknown) throw new Error(`There is no option "${unknown}" here.`);
}

/** Each fenced block, with where its code starts and the name of the file that it stands for, if any. */
export function codeBlocks(text) {
  return [...text.matchAll(/^(```(\w*)(.*)\n)([^]*?)^```$/gm)].map(
    ({ 1: fence, 2: language, 3: info, 4: code, index }) => {
      const { file, ...options } = optionsOf(info.match(/\S+/g) ?? []);
      const named = /^(?:#|\/\/) ([\w./-]+\.\w+)\n/.exec(code)?.[1];
      return { language, options, code, file: file ?? named, start: index + fence.length };
    },
  );
}
