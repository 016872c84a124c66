import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cli, DOW30, folderWith, randomData } from '../helpers.js';

const FILES = {
  'ambiguous.csv': 'Date,A\n01/02/2021,1\n01/03/2021,2\n',
  'damaged.csv': 'Date,A\n2021-03-11,1.5\n2021-03-12,2x\n',
};

test.each([
  [['run', 'ambiguous.csv'], /--set data\.dateFormat=/],
  [['run', 'damaged.csv'], /"2x"[^\n]*\n$/],
  [['run', 'ambiguous.csv', 'damaged.csv'], /name their folder/],
  [['run', '--out', 'report.pdf'], /a report is a web page/],
  [['evaluate', DOW30], /--set data\.kind=prices/],
  [['export', '--out', 'metrics.xlsx'], /export writes text/],
  [['frontier', '--points', '2', '--out', 'damaged.csv'], /would replace a file/],
  [['estimation-risk', '--set', 'window=9'], /--set needs a study/],
])('%j is refused, and writes nothing', async (args, message) => {
  const folder = folderWith(FILES);
  expect(await cli(folder, ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(readdirSync(folder).sort()).toEqual(Object.keys(FILES));
});

test.each([
  [['run', 'study.json', '--set', 'strategies=[lookbak]'], 'lookback'],
  [['run', 'study.json', '--set', 'costs.bps=-1'], '--set costs.bps is -1'],
  [['run', 'study.json', '--workers', '0'], 'whole number'],
  [['run', 'study.json', '--out', 'study.json'], 'not a report'],
  [['run', 'study.json', '--queue', 'localhost'], 'redis://'],
  [['run', 'stdy.json'], 'Did you mean "study.json"?'],
  [['rum'], 'run'],
  [['report'], 'There is no database'],
])('%j exits with 2, shows no stack and writes nothing', async (args, words) => {
  const folder = folderWith({ 'study.json': { data: randomData(1, 30, 3), window: 10, strategies: ['cvar'] } });
  const { status, stdout, stderr } = await cli(folder, ...args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(words);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(readdirSync(folder)).toEqual(['study.json']);
});
