import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';
import { mean, sampleStdev } from '../../src/math/index.js';
import { expectClose } from '../backtest/support.js';
import { byName, dataOf, numbersOf, randomData } from '../helpers.js';

const data = randomData(1, 120, 6);
const base = { data, window: 20, costs: { bps: 20 } };
const holding = (name, weights) => ({ use: 'fixed-weights', name, params: { weights } });

describe('a grid', () => {
  test('gives one strategy for each combination, in order, and says how long it will take', async () => {
    const notices = [];
    const strategies = [{ use: 'wang', grid: { beta: [0.6, 0.9], costs: { bps: [0, 5] } } }];
    const result = await runStudy({ ...base, strategies }, { onEvent: ({ message }) => notices.push(message) });
    expect(result.strategies.map(({ name }) => name)).toEqual([
      'wang beta=0.6 costs.bps=0',
      'wang beta=0.6 costs.bps=5',
      'wang beta=0.9 costs.bps=0',
      'wang beta=0.9 costs.bps=5',
    ]);
    expect(notices.join('\n')).toMatch(/4 grid cells.*Expected time/);
  });

  test('gives each cell exactly the numbers that it gives alone from the same start', async () => {
    const grid = {
      confidence: [0.8, 0.9],
      window: [15, 30],
      rebalance: [{ every: 2 }, { band: 0.02 }],
      'constraints.maxWeight': [0.3],
    };
    const swept = await runStudy({ ...base, strategies: [{ use: 'cvar', grid }] });
    expect(swept.strategies).toHaveLength(8);
    for (const { cell, wealth, rebalances } of swept.strategies) {
      const { confidence, window, rebalance } = cell.values;
      const study = { ...base, window, rebalance, constraints: { maxWeight: 0.3 }, start: swept.dates[0] };
      const [alone] = (await runStudy({ ...study, strategies: [{ use: 'cvar', params: { confidence } }] })).strategies;
      expect({ wealth, rebalances }).toEqual({ wealth: alone.wealth, rebalances: alone.rebalances });
    }
  });

  test('nameless uses of one plugin are told apart by what differs', async () => {
    const strategies = [0.8, 0.9].map((confidence) => ({ use: 'cvar', params: { confidence }, costs: { bps: 1 } }));
    expect((await runStudy({ ...base, strategies })).strategies.map(({ name }) => name)).toEqual([
      'cvar confidence=0.8',
      'cvar confidence=0.9',
    ]);
  });
});

describe('the benchmark', () => {
  test('is an unlisted 1/n that equals a listed one', async () => {
    const implicit = await runStudy({ ...base, strategies: ['cvar'] });
    const listed = await runStudy({ ...base, strategies: ['cvar', 'equal-weight'] });
    expect(implicit.strategies.map(({ name }) => name)).toEqual(['cvar']);
    expect(implicit.benchmark).toEqual(listed.benchmark);
    expect(implicit.comparisons).toEqual(listed.comparisons);
  });

  test('may be a strategy, or a column that is then no asset', async () => {
    expect((await runStudy({ ...base, strategies: ['cvar', 'mad'], benchmark: 'mad' })).comparisons).toMatchObject([
      { strategy: 'cvar', benchmark: 'mad' },
    ]);
    const { assets, benchmark } = await runStudy({ ...base, strategies: ['cvar'], benchmark: { column: 'A5' } });
    expect(assets).not.toContain('A5');
    expect(benchmark.wealth[1]).toBeCloseTo(100 * (1 + data.returns[20][5]), 10);
  });
});

describe('a tuned strategy', () => {
  test.each([{}, { every: 3, lag: 2 }])('with one candidate is that candidate, under %j', async (rebalance) => {
    const result = await runStudy({ ...base, rebalance, strategies: ['cvar', 'tuned'] });
    expectClose(byName(result, 'tuned').wealth, byName(result, 'cvar').wealth, 9);
  });

  test('follows the best past Sharpe ratio', async () => {
    const strategies = [
      ...data.assets.map((asset) => holding(asset, { [asset]: 1 })),
      { use: 'tuned', params: { lookback: 10 } },
    ];
    const result = await runStudy({ data, window: 20, strategies });
    const { followed } = byName(result, 'tuned');
    for (let k = 12; k < 100; k++) {
      const past = data.assets.map((_, j) => data.returns.slice(20 + k - 10, 20 + k).map((row) => row[j]));
      const scores = past.map((returns) => mean(returns) / sampleStdev(returns));
      expect(followed.findLast(({ date }) => date <= result.dates[k]).strategy).toBe(
        data.assets[scores.indexOf(Math.max(...scores))],
      );
    }
    expect(result.tuning).toMatchObject([{ strategy: 'tuned', candidates: 6, bestInHindsight: expect.any(String) }]);
  });

  test('pays for switching', async () => {
    const market = dataOf([0.1, 0], [0, 0], [-0.5, 0], [0, 0]);
    const tuned = { use: 'tuned', params: { score: 'cagr', warmup: 2 }, costs: { bps: 100 } };
    const result = await runStudy({
      data: market,
      window: 2,
      strategies: [holding('a', { A: 1 }), holding('b', { B: 1 }), tuned],
    });
    const { wealth, followed } = byName(result, 'tuned');
    expect(followed).toEqual([
      { date: result.dates[2], strategy: 'a' },
      { date: result.dates[3], strategy: 'b' },
    ]);
    expect(wealth[4] / wealth[3]).toBeCloseTo(0.99 / 1.01, 12);
  });
});

test('a blend holds its strategies in fixed shares', async () => {
  const strategies = [
    holding('a', { A0: 1 }),
    holding('bc', { A1: 0.5, A2: 0.5 }),
    holding('mix', { A0: 0.6, A1: 0.2, A2: 0.2 }),
    { use: 'blend', params: { shares: { a: 0.6, bc: 0.4 } } },
  ];
  const result = await runStudy({ ...base, rebalance: { every: 4 }, strategies });
  expectClose(byName(result, 'blend').wealth, byName(result, 'mix').wealth, 9);
});

describe('universes', () => {
  /** The assets and dates that a strategy meets in each universe, with the first window's rows. */
  async function visits(universes) {
    const seen = [];
    const allocate = ({ window, state }) => {
      state.visit ??= seen[seen.push({ assets: window.assets, dates: [], rows: [...window.returns] }) - 1];
      state.visit.dates.push(window.dates.at(-1));
      return { [window.assets[0]]: 1 };
    };
    await runStudy({ ...base, universes, strategies: [{ use: { name: 'spy', allocate } }] });
    return seen.slice(1);
  }

  test('each gives what the study gives on those assets and dates', async () => {
    const universes = { count: 1, assets: 3, periods: 40 };
    const [{ assets, dates }] = await visits(universes);
    const { universes: summary } = await runStudy({ ...base, universes, strategies: ['min-variance'] });
    const returns = Object.fromEntries(
      assets.map((asset) => [asset, data.returns.map((row) => row[data.assets.indexOf(asset)])]),
    );
    const subset = { dates: data.dates, returns, to: data.dates[data.dates.indexOf(dates[0]) + 40] };
    const alone = await runStudy({ ...base, data: subset, start: dates[0], strategies: ['min-variance'] });
    const [record] = summary.strategies;
    expect([assets.length, dates.length]).toEqual([3, 40]);
    expect(record.metrics.sharpe.median).toBeCloseTo(alone.strategies[0].metrics.sharpe, 8);
    expect(record.wins).toBe(Number(alone.comparisons[0].sharpeDifference > 0));
  });

  test('keep the oldest rows for an expanding window, whatever the assets that are left out', async () => {
    const late = { ...data, returns: data.returns.map((row, t) => (t < 10 ? row.with(5, NaN) : row)) };
    const firstDates = [];
    const allocate = ({ window }) => (firstDates.push([window.assets.length, window.dates[0]]), 'hold');
    const universes = { count: 2, assets: 2, groups: { early: ['A0', 'A1', 'A2', 'A3', 'A4'] } };
    const window = { length: 20, expanding: true };
    await runStudy({
      data: late,
      window,
      start: data.dates[40],
      universes,
      strategies: [{ use: { name: 'spy', allocate } }],
    });
    expect(new Set(firstDates.filter(([assets]) => assets === 2).map(([, date]) => date))).toEqual(
      new Set([data.dates[0]]),
    );
  });

  test('are drawn by group', async () => {
    const seen = await visits({ count: 8, assets: 1, groups: { low: ['A0', 'A1', 'A2'], high: ['A3', 'A4'] } });
    expect(seen).toHaveLength(8);
    for (const { assets } of seen)
      expect(assets).toEqual([expect.stringMatching(/A[012]/), expect.stringMatching(/A[34]/)]);
  });

  test('a bootstrap moves whole rows, in blocks', async () => {
    const [{ rows }] = await visits({ count: 1, blockLength: 5 });
    const origins = Array.from({ length: 20 }, (_, t) =>
      data.returns.findIndex((row) => row.join() === rows.slice(6 * t, 6 * t + 6).join()),
    );
    expect(origins).not.toContain(-1);
    expect(origins).not.toEqual([...origins.keys()]);
    for (const [t, origin] of origins.entries()) if (t % 5 > 0) expect(origin).toBe((origins[t - 1] + 1) % 120);
  });

  test('depend on the seed, and not on the workers', async () => {
    const study = (seed) => ({
      ...base,
      strategies: ['cvar', 'mad', 'tuned'],
      universes: { count: 5, assets: 4, blockLength: 4, seed },
    });
    const once = numbersOf(await runStudy(study(1), { workers: 1 }));
    expect(numbersOf(await runStudy(study(1), { workers: 2 }))).toBe(once);
    expect(numbersOf(await runStudy(study(2), { workers: 1 }))).not.toBe(once);
  });
});
