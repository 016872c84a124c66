import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

const FILES = ['src', 'strategies'].flatMap((folder) =>
  readdirSync(ROOT + folder, { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => `${folder}/${file.replaceAll('\\', '/')}`),
);
const textOf = (file) => readFileSync(ROOT + file, 'utf8');

/** Each [importer, imported] pair, with imports of types and dynamic ones. */
const IMPORTS = FILES.flatMap((file) =>
  ts
    .preProcessFile(textOf(file))
    .importedFiles.filter(({ fileName }) => /^\..*\.js$/.test(fileName))
    .map(({ fileName }) => [file, posix.join(file, '..', fileName).replace(/js$/, 'ts')]),
);

/** The links that lie on a circle: those whose end leads back to their start. */
function circlesIn(links) {
  const next = new Map(links.map(([from]) => [from, new Set()]));
  for (const [from, to] of links) if (from !== to) next.get(from).add(to);
  const leadsTo = (start, goal) => {
    const reached = new Set([start]);
    for (const place of reached) next.get(place)?.forEach((to) => reached.add(to));
    return reached.has(goal);
  };
  return [...next].flatMap(([from, ends]) =>
    [...ends].filter((to) => leadsTo(to, from)).map((to) => `${from} > ${to}`),
  );
}

test('the search for circles finds one, and nothing else', () => {
  expect(circlesIn(['ab', 'bc', 'cb', 'cd', 'dd'].map((link) => [...link]))).toEqual(['b > c', 'c > b']);
  expect(IMPORTS.length).toBeGreaterThan(FILES.length);
});

test('no files import one another', () => {
  expect(circlesIn(IMPORTS)).toEqual([]);
});

test('no folders import one another', () => {
  // An index stands for all that is behind it, and is not itself a part of its folder.
  const folderOf = (file) => (file.endsWith('/index.ts') ? file : posix.dirname(file));
  expect(circlesIn(IMPORTS.map((link) => link.map(folderOf)))).toEqual([]);
});

test('no two exported types have the same name', () => {
  const names = FILES.flatMap((file) => [...textOf(file).matchAll(/^export (?:interface|type|class) (\w+)/gm)]).map(
    ([, name]) => name,
  );
  expect(names.filter((name, i) => names.indexOf(name) < i)).toEqual([]);
});
