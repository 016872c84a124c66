import { expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';
import { numbersOf, randomData } from '../helpers.js';

const data = randomData(1, 120, 6);
const base = { data, window: 20, costs: { bps: 20 } };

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

test('each universe gives what the study gives on those assets and dates', async () => {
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

test('universes keep the oldest rows for an expanding window, whatever the assets that are left out', async () => {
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

test('they are drawn by group', async () => {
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

test('they depend on the seed, and not on the workers', async () => {
  const study = (seed) => ({
    ...base,
    strategies: ['cvar', 'mad', 'tuned'],
    universes: { count: 5, assets: 4, blockLength: 4, seed },
  });
  const once = numbersOf(await runStudy(study(1), { workers: 1 }));
  expect(numbersOf(await runStudy(study(1), { workers: 2 }))).toBe(once);
  expect(numbersOf(await runStudy(study(2), { workers: 1 }))).not.toBe(once);
});
