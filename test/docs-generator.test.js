import { describe, expect, test } from 'vitest';
import { generate } from '../scripts/docs/generate.js';
import { folderWith } from './helpers.js';

const made = async (text) => (await generate(text, folderWith())).text;
const block = (info, ...lines) => `\`\`\`${info}\n${lines.join('\n')}\n\`\`\`\n`;
const tableOf = async (marker) =>
  (await made(`<!-- generated: ${marker} -->\nstale\n<!-- end -->\n`)).split('\n').slice(1, -2);
const titlesOf = async (marker) => (await tableOf(marker)).slice(2).map((row) => row.split(' | ')[0].slice(2));

describe('tables', () => {
  test('give the value and the default of a key, from the schema or from its description', async () => {
    const [head, , resamples, lag] = [
      ...(await tableOf('keys evaluation only=resamples')),
      (await tableOf('keys rebalance only=lag'))[2],
    ];
    expect(head).toBe('| Key | Value | Default | Meaning |');
    expect(resamples).toContain('| `resamples` | whole number in [499, 100000] | 1999 | ');
    expect(lag).toContain('| `lag` | whole number ≥ 0 | 0 | ');
    expect(lag).not.toContain('Default');
  });

  test('reach into lists and mappings, and choose, order and link rows', async () => {
    expect(await titlesOf('keys constraints deep only=bounds,minWeight omit=bounds.NAME.max link:bounds=a.md')).toEqual(
      ['[`bounds`](a.md)', '`bounds.NAME.min`', '`minWeight`'],
    );
    expect(await titlesOf('keys evaluation.periods')).toEqual(['`name`', '`from`', '`to`']);
    expect(await titlesOf('metrics only=cagr..stdev')).toEqual(['`cagr`', '`mean`', '`stdev`']);
    expect(await titlesOf('options report only=run,--db')).toEqual(['`[run]`', '`--db <file>`']);
  });

  test('give one row to a parameter that strategies share', async () => {
    const rows = await tableOf('parameters cvar,wang,wasserstein-cvar');
    expect(rows.slice(2).map((row) => row.split(' | ').slice(0, 2).join(' '))).toEqual([
      '| `confidence` `cvar`, `wasserstein-cvar`',
      '| `beta` `wang`',
      '| `radius` `wasserstein-cvar`',
    ]);
  });

  test.each([
    ['keys rebalanse', 'There is no key "rebalanse"'],
    ['keys rebalance omit=bands', 'There is no row "bands"'],
    ['keys rebalance depp', 'There is no option "depp"'],
    ['estimators median', 'no rows'],
    ['charts', 'The tables are: '],
  ])('refuse "%s"', (marker, message) => expect(tableOf(marker)).rejects.toThrow(message));

  test('need their end', () =>
    expect(made('<!-- generated: metrics -->\nProse.\n<!-- generated: commands -->\n<!-- end -->\n')).rejects.toThrow(
      'no <!-- end -->',
    ));
});

describe('samples', () => {
  test('see the files as they are at that point of the page, and may be cut', async () => {
    const page = (...outputs) =>
      block('csv file=a.csv', '1', '2', '3') +
      block('console lines=2-2', '$ cat a.csv', ...outputs.slice(0, 3)) +
      block('csv file=a.csv', '4', '5') +
      block('console', '$ cp a.csv b.csv', '$ head -n 1 b.csv # the first', ...outputs.slice(3));
    expect(await made(page('stale'))).toBe(page('…', '2', '…', '4'));
  });

  test('may be cut to the lines that have a word, and fold a long warning', async () => {
    const words = (count) => ' word'.repeat(count);
    const file = block('text file=a.txt', 'a', 'b', `Warning:${words(20)}`, 'c');
    const sample = (...output) => block('console match=Warning', '$ cat a.txt', ...output);
    expect(await made(file + sample())).toBe(file + sample('…', `Warning:${words(18)}`, 'word word', '…'));
    await expect(made(block('text file=a.txt', 'a') + sample())).rejects.toThrow('No line of the output');
  });

  test('show both streams in order, and nothing of the clock or the machine', async () => {
    const study = block(
      'yaml',
      '# study.yaml',
      'data: { file: prices.csv, frequency: monthly, assets: [KO, GE] }',
      'strategies: [{ use: cvar, grid: { confidence: [0.8, 0.9] } }]',
    );
    const commands = block('console', '$ npx tailwalk run study.yaml', '$ npx tailwalk runs');
    const { text, shell } = await generate(study + commands, folderWith());
    expect(text).toMatch(/^Testing 2 strategies [^]*^# +Strategy[^]*^Report: [^]*2026-01-15 09:30/m);
    expect(text).not.toContain('Expected time');
    expect(shell.used.size).toBe(1);
    expect(await made(text)).toBe(text);
  });

  test('fail only where the block says so', async () => {
    const wrong = '$ npx tailwalk run missing.yaml';
    await expect(made(block('console', wrong))).rejects.toThrow('It failed');
    expect(await made(block('console fails', wrong))).toContain('\nError: ');
    await expect(made(block('console fails', '$ npx tailwalk --version'))).rejects.toThrow('It should fail');
    await expect(made(block('console', '$ ls'))).rejects.toThrow('may use only');
    await expect(made(block('csv file=../a.csv', '1'))).rejects.toThrow("not one of the page's own files");
  });
});
