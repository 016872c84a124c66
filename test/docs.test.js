import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { generate } from '../scripts/docs/generate.js';
import { cell, splitDefault } from '../scripts/docs/markdown.js';
import { codeBlocks } from '../scripts/docs/pages.js';
import { generatedRows, loadSources } from '../scripts/docs/tables.js';
import { metricCatalogue } from '../src/evaluate/index.js';
import { runStudy } from '../src/index.js';
import { studySchema } from '../src/study/index.js';
import { DOW30, folderWith, query, ROOT } from './helpers.js';
import { examples, PAGES, textOf } from './pages.js';

/** The last digits of a number that is printed in full may differ between processors and versions of Node. */
const rounded = (text) => text.replace(/\d+\.\d{10,}/g, (number) => Number(number).toPrecision(6));

/** A YAML block is a part of a study, or a whole one, which runs beside the page's files. */
async function expectToWork({ code, file = 'example.yaml' }, shell) {
  const study = parse(code);
  if (!study.strategies) return expect(studySchema.partial().safeParse(study).error, code).toBeUndefined();
  const { strategies, warnings } = await runStudy(shell.save(file, code), { workers: 1 });
  expect(
    strategies.filter(({ status, fallbacks }) => status !== 'ok' || fallbacks > 0).map(({ name }) => name),
    code + JSON.stringify(warnings),
  ).toEqual([]);
}

test.each(PAGES)('%s is as "npm run docs" would write it, and its YAML examples work', async (page) => {
  const { text, shell } = await generate(textOf(page), folderWith());
  expect(rounded(textOf(page))).toBe(rounded(text));
  for (const block of codeBlocks(text))
    if (block.language === 'yaml' && !shell.used.has(block.code)) await expectToWork(block, shell);
});

const signals = readdirSync(join(ROOT, 'examples/signals')).filter((file) => file.endsWith('.yaml'));

test.each([...signals.map((file) => `signals/${file}`), 'mandates/tracker.yaml', 'mandates/market-neutral.yaml'])(
  'examples/%s runs without a fallback',
  async (file) => {
    const { strategies } = await runStudy(join(ROOT, 'examples', file), { workers: 1 });
    expect(strategies.map(({ status, fallbacks }) => [status, fallbacks])).toEqual(strategies.map(() => ['ok', 0]));
  },
);

test('the SQL examples find rows', async () => {
  const db = join(folderWith(), 'runs.db');
  await runStudy(
    { data: { file: DOW30, frequency: 'weekly', from: '2000-01-01' }, window: 26, strategies: ['cvar'] },
    { db },
  );
  const statements = examples('sql').flatMap(([, , code]) => code.split(';').filter((statement) => statement.trim()));
  expect(statements).not.toEqual([]);
  for (const statement of statements) expect(await query(db, statement), statement).not.toEqual([]);
});

describe.each(PAGES)('%s', (page) => {
  const anchorsOf = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

  test('has no broken link', () => {
    const broken = [...textOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#(\S+?))?\)/g)].filter(([, path, anchor]) => {
      const file = path ? join(ROOT, dirname(page), path) : join(ROOT, page);
      return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

describe('a generated table shows', () => {
  const rows = PAGES.flatMap((page) => generatedRows(textOf(page)));
  /** A key that several sections share, in the same words, need be shown only once. */
  const missing = (entries) =>
    entries.flatMap(([name, description, place = name]) => {
      const title = new RegExp(`[\`.]${name.replace('$', '\\$')}[\` ]`);
      const meaning = cell(splitDefault(description).meaning);
      return rows.some((row) => title.test(row) && row.includes(meaning)) ? [] : place;
    });

  /** Every described key at any depth. A constant, such as a measure's name, stands for itself. */
  function keysIn(schema, path) {
    if (typeof schema !== 'object' || schema === null) return [];
    const { properties = {}, anyOf, oneOf, items, additionalProperties } = schema;
    return [
      ...Object.entries(properties).flatMap(([key, value]) => [
        ...(value.description ? [[value.const ?? key, value.description, `${path}.${key}`]] : []),
        ...keysIn(value, `${path}.${key}`),
      ]),
      ...[anyOf, oneOf, items, additionalProperties].flat().flatMap((part) => keysIn(part, path)),
    ];
  }

  test('every key of a study', async () => {
    const keys = keysIn((await loadSources()).study, 'study');
    expect(keys.length).toBeGreaterThan(200);
    expect([...new Set(missing(keys))]).toEqual([]);
  });

  test.each(['strategies', 'measures', 'estimators'])('all the %s, with their parameters', async (kind) => {
    const members = (await loadSources())[kind];
    const entries = members.flatMap(({ name, summary, params }) => [[name, summary], ...keysIn(params, name)]);
    expect(missing(entries)).toEqual([]);
  });

  test('every metric', () => {
    expect(missing(metricCatalogue.map(({ key, explanation }) => [key, explanation]))).toEqual([]);
  });
});
