import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, cliJson, folderWith, ROOT } from '../helpers.js';

const names = readdirSync(join(ROOT, 'examples'), { recursive: true })
  .filter((file) => file.endsWith('.yaml'))
  .map((file) => /([\w-]+)([\\/]study)?\.yaml$/.exec(file)[1]);

test('no two examples share a name', () => {
  expect(new Set(names).size).toBe(names.length);
});

test.each(names)('the example %s names only files that are written beside it', async (name) => {
  const folder = folderWith();
  await cli(folder, 'init', '--example', name);
  const text = readFileSync(join(folder, 'study.yaml'), 'utf8').replace(/.*\n/, '');
  expect(text).not.toMatch(/\.\.\/|examples\//);
  expect(new Set(readdirSync(folder))).toEqual(new Set(['study.yaml', ...text.match(/[\w-]+\.(csv|ts)\b/g)]));
});

test.each([
  ['sixty-forty', /swiss-assets.csv: .*fPortfolio \(GPL/, []],
  ['withdrawals', /dow30.csv: .*fBasics.*\n# us-macro.csv: .*FRED/, ['--set', 'universes.count=3']],
])('%s credits its data, and runs in an empty folder without a warning', async (name, credit, flags) => {
  const folder = folderWith();
  await cli(folder, 'init', '--example', name);
  expect(readFileSync(join(folder, 'study.yaml'), 'utf8')).toMatch(credit);
  const { strategies, warnings } = await cliJson(folder, 'run', 'study.yaml', '--workers', '1', ...flags);
  expect([strategies.map(({ status }) => status), warnings]).toEqual([['ok', 'ok', 'ok'], []]);
});

test.each([
  [['--example', 'withdrawal'], /withdrawals/],
  [['--example', 'sixty-forty', '--set', 'window=5'], /edit study.yaml/],
])('init %j is refused, and writes nothing', async (flags, words) => {
  const folder = folderWith();
  expect(await cli(folder, 'init', ...flags)).toMatchObject({ status: 2, stderr: expect.stringMatching(words) });
  expect(readdirSync(folder)).toEqual([]);
});
