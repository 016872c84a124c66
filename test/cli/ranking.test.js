import { describe, expect, onTestFinished, test } from 'vitest';
import { simulated } from '../evaluate/fixtures.js';
import { cli, datesEvery, folderWith, randomData, weekdays } from '../helpers.js';

/** From the last line of the ranking's headings on. */
async function rankingOf(study) {
  const cwd = folderWith({ 'study.json': { window: 2, ...study } });
  const { status, stdout, stderr } = await cli(cwd, 'run', 'study.json', '--workers', '1');
  expect(status, stderr).toBe(0);
  return stdout.slice(stdout.search(/^# +Strategy/m));
}

describe('a strategy that never made a decision', () => {
  // s3 has by far the best returns.
  const series = simulated(122, [0.1, 0.15, 0.2, 0.9]);
  // Its jump lies in the first window alone.
  series[3][0] = 1;
  const assets = ['s0', 's1', 's2', 's3'];
  const data = { dates: datesEvery(7, 122), assets, returns: series[0].map((_, t) => series.map((each) => each[t])) };

  /** Each strategy holds the asset of its name, but for one that asks for a mean of `minReturn`. */
  async function linesWith(demanding, minReturn) {
    const strategies = assets.map((name) =>
      name === demanding
        ? { use: 'max-return', name, constraints: { minReturn } }
        : { use: 'fixed-weights', name, params: { weights: { [name]: 1 } } },
    );
    return (await rankingOf({ data, strategies, benchmark: 's0', costs: { bps: 5 } })).split('\n');
  }

  test('has no rank and no figures', async () => {
    const lines = await linesWith('s3', 0.9);
    expect(lines.slice(1, 4).map((line) => line[0])).toEqual(['1', '2', '3']);
    expect(lines[4]).toMatch(/^– +s3( +–){8} +Not tested, never decided$/);
  });

  test('differs from one that decided once', async () => {
    expect((await linesWith('s3', 0.3))[1]).toMatch(/^1 +s3 .* 119 fallbacks$/);
  });

  test('is no benchmark to test against', async () => {
    const lines = await linesWith('s0', 0.9);
    expect(lines[1]).toMatch(/^1 +s3 .* +– +– +Not tested$/);
    expect(lines[4]).toMatch(/^– +s0 .* Benchmark, never decided$/);
  });
});

describe('the note on drawdowns', () => {
  const rankingOn = (dates, frequency) =>
    rankingOf({ data: { ...randomData(1, dates.length, 2, dates), frequency }, strategies: ['equal-weight'] });

  test.each([
    ['weekly', 'on end-of-week values'],
    ['monthly', 'on month-end values'],
  ])('of a %s run says that they are %s', async (frequency, words) => {
    expect(await rankingOn(datesEvery(7, 40), frequency)).toContain(words);
  });

  test('is left out of a daily run', async () => {
    const printed = await rankingOn(weekdays(20));
    expect(printed).toContain('drawdown');
    expect(printed).not.toContain('Drawdowns are measured');
  });
});

test('the table drops columns until it fits the terminal', async () => {
  onTestFinished(() => delete process.stdout.columns);
  const cellsAt = async (columns) => {
    process.stdout.columns = columns;
    const lines = (await rankingOf({ data: randomData(1, 20, 2), strategies: ['equal-weight'] })).split('\n');
    const [labels, row] = lines.map((line) => line.split(/ {2,}/));
    return { width: lines[1].length, cells: Object.fromEntries(labels.map((label, j) => [label, row[j]])) };
  };
  const { width, cells } = await cellsAt(undefined);
  const without = (...labels) => Object.fromEntries(Object.entries(cells).filter(([key]) => !labels.includes(key)));
  expect(cells).toHaveProperty('a year');
  expect((await cellsAt(width)).cells).toEqual(cells);
  expect((await cellsAt(width - 1)).cells).toEqual(without('a year'));
  expect((await cellsAt(1)).cells).toEqual(
    without('a year', 'difference', 'Volatility', 'p-value', 'value', 'drawdown'),
  );
});
