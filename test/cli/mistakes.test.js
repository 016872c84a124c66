import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fitTable } from '../../src/cli/terminal/print.js';
import { cli, DOW30, folderWith } from '../helpers.js';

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

test('a table drops columns until it fits', () => {
  const table = {
    columns: ['Name', 'First', 'Second'].map((label) => ({ label, format: 'text' })),
    rows: [['a', 'b', 'c']],
  };
  expect(fitTable(table, ['First', 'Second'], 19)).toBe('Name  First  Second\na     b      c');
  expect(fitTable(table, ['First', 'Second'], 18)).toBe('Name  Second\na     c');
  expect(fitTable(table, ['First', 'Second'], 1)).toBe('Name\na');
});
