import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { runStudy } from '../src/index.js';
import { studyJsonSchema, studySchema } from '../src/study/index.js';
import { DOW30, folderWith, query, ROOT } from './helpers.js';
import { blocksOf, examples, PAGES, textOf } from './pages.js';

/** The prices that the examples name, and the page's own plugins. */
function filesFor(page) {
  const plugins = blocksOf(page, 'ts').flatMap((code) =>
    /^\/\/ \S+\.ts\n/.test(code) ? [[code.slice(3, code.indexOf('\n')), code]] : [],
  );
  return { 'prices.csv': readFileSync(DOW30), ...Object.fromEntries(plugins) };
}

test.each(examples('yaml'))('%s: YAML example %i works', async (page, _, code) => {
  const study = parse(code);
  if (!study.strategies) return expect(studySchema.partial().safeParse(study).error).toBeUndefined();
  const { strategies, warnings } = await runStudy(
    join(folderWith({ ...filesFor(page), 'study.yaml': code }), 'study.yaml'),
    { workers: 1 },
  );
  expect(
    strategies.filter(({ status, fallbacks }) => status !== 'ok' || fallbacks > 0).map(({ name }) => name),
    JSON.stringify(warnings),
  ).toEqual([]);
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

test('every key of a study is in the docs', async () => {
  const keys = new Set();
  JSON.stringify(await studyJsonSchema(), (name, value) => {
    if (name === 'properties') for (const key in value) keys.add(key);
    return value;
  });
  const text = PAGES.map(textOf).join('\n');
  expect([...keys].filter((key) => key !== '$schema' && !new RegExp(`[\`. ]${key}[\`:]`).test(text))).toEqual([]);
});
