// program.ts is compiled and run with the docs' scripts, in test/programs.test.js.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { loadRun, runStudy } from '../../src/index.js';
import { MIGRATIONS } from '../../src/node/store/index.js';
import { folderWith, query } from '../helpers.js';
import { currentNames, fullStudy } from './names.js';

const released = (file) => readFileSync(new URL(file, import.meta.url));

test('every released name is still there, and a new one is listed on purpose', async () => {
  const promised = released('names.txt').toString().trim().split(/\r?\n/);
  const current = await currentNames(join(folderWith(), 'runs.db'));
  expect(
    promised.filter((name) => !current.includes(name)),
    'Promised, and now missing',
  ).toEqual([]);
  expect(
    current.filter((name) => !promised.includes(name)),
    'New: add these to names.txt, to promise them',
  ).toEqual([]);
});

test.each(MIGRATIONS.map((_, i) => i + 1))(
  'a database of format %i opens whole, and takes new runs',
  async (format) => {
    const folder = folderWith({ 'old.db': gunzipSync(released(`format-${format}.db.gz`)) });
    const db = join(folder, 'old.db');
    expect(await query(db, 'PRAGMA user_version')).toEqual([{ user_version: format }]);
    const stored = JSON.parse(released(`format-${format}.json`));
    expect(await loadRun(db, 1, { out: join(folder, 'old.html') })).toMatchObject(stored);
    expect((await runStudy(fullStudy(), { db })).run).toBe(2);
    expect(await loadRun(db, 1)).toMatchObject(stored);
  },
);

test('the sentence that format 1 kept on an unmet limit still reaches the report', async () => {
  const folder = folderWith({ 'old.db': gunzipSync(released('format-1.db.gz')) });
  const [db, out] = [join(folder, 'old.db'), join(folder, 'old.html')];
  await query(db, "UPDATE tracks SET caveat = 'On 2001-03-09: The weights miss a limit.' WHERE id = 1");
  await loadRun(db, 1, { out });
  expect(readFileSync(out, 'utf8')).toContain('On 2001-03-09: The weights miss a limit.');
});
