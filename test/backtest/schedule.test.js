import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';
import { byName, dataOf, randomData, weekdays } from '../helpers.js';
import { expectClose, scripted, walk } from './support.js';

const datesOf = ({ rebalances }) => rebalances.map(({ date }) => date);

/** What a strategy is handed on each date. */
async function contextsOf(study) {
  const contexts = [];
  const allocate = (context) => (contexts.push(context), context.window.assets.map((_, __, all) => 1 / all.length));
  await walk(study, { name: 'spy', allocate });
  return contexts;
}

describe('when to rebalance', () => {
  test('every k periods, with drift between', async () => {
    const data = dataOf([1, 0], [1, 0], [1, 0]);
    const strategy = await walk({ data, rebalance: { every: 2 } });
    expectClose(strategy.wealth, [100, 150, 250, 375]);
    expect(datesOf(strategy)).toEqual([data.dates[1], data.dates[3]]);
    expect(strategy.rebalances[1].turnover).toBeCloseTo(0.3, 12);
  });

  test.each([
    ['week', ['2001-01-12', '2001-01-19']],
    ['month', ['2001-01-31', '2001-02-28']],
    ['quarter', ['2001-03-30', '2001-06-29']],
    ['year', ['2001-12-31', '2002-12-31']],
  ])('on the last trading day of each %s', async (every, ends) => {
    const strategy = await walk({ data: randomData(1, 0, 2, weekdays(540)), rebalance: { every } });
    expect(datesOf(strategy).slice(0, 3)).toEqual(['2001-01-08', ...ends]);
  });

  test('when a weight leaves its band', async () => {
    const data = dataOf([0.1, 0], [0.1, 0], [0.1, 0], [0.1, 0]);
    // A's weight drifts to 0.524, 0.548 and 0.571.
    expect(datesOf(await walk({ data, rebalance: { band: 0.05 } }))).toEqual([data.dates[1], data.dates[4]]);
  });

  test('never, and each strategy by its own rule', async () => {
    const strategies = ['equal-weight', { use: 'equal-weight', name: 'held', rebalance: { every: 'never' } }];
    const result = await runStudy({ data: dataOf([1, 0], [-0.5, 0]), window: 2, strategies });
    expectClose(byName(result, 'held').wealth, [100, 150, 100]);
    expectClose(byName(result, 'equal-weight').wealth, [100, 150, 112.5]);
  });

  test('a lagged decision is traded later, and one that is never traded says so', async () => {
    const data = dataOf([0.5, 0], [0.1, 0.2], [0.3, 0.4]);
    const { wealth, rebalances } = await walk({ data, rebalance: { lag: 1 } }, scripted([1, 0], [0, 1], [1, 0]));
    expectClose(wealth, [100, 100, 110, 154]);
    expect(rebalances.map(({ date, tradedOn }) => [date, tradedOn])).toEqual([
      [data.dates[1], data.dates[2]],
      [data.dates[2], data.dates[3]],
      [data.dates[3], null],
    ]);
  });
});

describe('windows', () => {
  const data = randomData(2, 12, 3);

  test('a decision sees the returns that end on its date, its drifted weights, and nothing later', async () => {
    const [first, second] = await contextsOf({ data, window: 4 });
    expect(first.date).toBe(data.dates[3]);
    expect([...first.window.returns]).toEqual(data.returns.slice(0, 4).flat());
    expect(first.window.returns.buffer.byteLength).toBe(8 * 4 * 3);
    expect([...first.weights]).toEqual([0, 0, 0]);
    const grown = data.returns[4].map((value) => 1 + value);
    expectClose(
      second.weights,
      grown.map((value) => value / (grown[0] + grown[1] + grown[2])),
    );
  });

  test('an expanding window keeps its first row', async () => {
    const contexts = await contextsOf({ data, window: { length: 8, expanding: true } });
    expect(contexts.map(({ window }) => [window.dates[0], window.length])).toEqual(
      [8, 9, 10, 11].map((length) => [data.dates[0], length]),
    );
  });

  test('an asset is eligible once it has a full window', async () => {
    const late = { ...data, returns: data.returns.map((row, t) => (t < 6 ? [row[0], row[1], NaN] : row)) };
    expect((await contextsOf({ data: late, window: 4 })).map(({ window }) => window.assets.length)).toEqual([
      2, 2, 2, 2, 2, 2, 3, 3,
    ]);
  });

  test('strategies with different windows start together, at the longest or at `start`', async () => {
    const study = { data, window: 3, strategies: ['min-variance', { use: 'min-variance', window: 6 }] };
    expect((await runStudy(study)).strategies.map((strategy) => datesOf(strategy)[0])).toEqual([
      data.dates[5],
      data.dates[5],
    ]);
    expect((await runStudy({ ...study, start: data.dates[8] })).dates).toEqual(data.dates.slice(8));
  });

  test('estimating on weekly returns while marking daily decides as the weekly study does', async () => {
    const daily = randomData(3, 0, 4, weekdays(151));
    const weekly = await walk(
      { data: { ...daily, frequency: 'weekly' }, window: 12, costs: { bps: 10 } },
      'min-variance',
    );
    const study = {
      data: daily,
      window: { length: 12, frequency: 'weekly' },
      rebalance: { every: 'week' },
      costs: { bps: 10 },
    };
    const marked = await walk(study, 'min-variance');
    expect(datesOf(marked)).toEqual(datesOf(weekly));
    expectClose(
      marked.wealth.filter((_, k) => k % 5 === 0),
      weekly.wealth,
      8,
    );
    expect(marked.result.periodsPerYear).toBe(252);
  });

  test('a plugin that writes to its window or its limits disturbs nobody, and escapes no check', async () => {
    const allocate = ({ window, limits }) => (
      window.returns.fill(9),
      window.covariance.fill(9),
      limits.upper.fill(9),
      [1, 0, 0]
    );
    const study = { data, window: 5, constraints: { maxWeight: 0.6 } };
    const alone = await runStudy({ ...study, strategies: ['min-variance'] });
    const beside = await runStudy({ ...study, strategies: [{ use: { name: 'vandal', allocate } }, 'min-variance'] });
    expect(beside.strategies[1].wealth).toEqual(alone.strategies[0].wealth);
    expect(beside.strategies[0].rebalances[0].status).toBe('fallback');
  });
});
