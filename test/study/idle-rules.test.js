import { expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';
import { DOW30, randomData } from '../helpers.js';

const base = { data: randomData(1, 30, 3), window: 10, strategies: ['cvar'] };
const following = (meta) => ({ strategies: ['cvar', meta] });
const grid = (axes) => ({ strategies: [{ use: 'cvar', grid: axes }] });

test.each([
  [{ rebalance: { lag: 20 } }, 'rebalance.lag is 20, but the test has only 20 periods'],
  [{ rebalance: { every: 'never', band: 0.05 } }, 'rebalance.band has no effect where every is never'],
  [{ flows: [{ every: 'year', amount: 5 }] }, 'flows[0] is never paid'],
  [{ flows: [{ every: 'month', amount: 5, from: '2001-04-02', to: '2001-04-20' }] }, 'flows[0] is never paid'],
  [
    { data: { file: DOW30, frequency: 'monthly' }, flows: [{ every: 'week', amount: 5 }] },
    'is due every week, but the data are monthly',
  ],
  [following({ use: 'tuned', params: { warmup: 20 } }), 'warmup is 20, but the test has only 20 periods'],
  [{ ...following('tuned'), universes: { count: 2, periods: 12 } }, 'each universe has only 12 periods'],
  [following({ use: 'tuned', window: 5 }), 'strategies[1].window has no effect'],
  [following({ use: 'tuned', grid: { 'rebalance.band': [0.1, 0.2] } }), 'has no effect on "tuned"'],
  [following({ use: 'blend', params: { shares: { cvar: 1 } }, rebalance: { lag: 1 } }), 'lag has no effect on "blend"'],
  [grid({ 'costs.bps': [0, 10], costs: [{ bps: 5 }] }), 'sets costs.bps, as costs.bps does'],
  [grid({ window: [5, 6], 'window.length': [7] }), 'sets window.length, as window does'],
  [grid({ params: [0.9] }), 'must list mappings of parameters'],
])('%j would not do what it says, and is refused', async (change, words) => {
  await expect(runStudy({ ...base, ...change })).rejects.toThrow(words);
});

test('a grid of whole params keeps the others', async () => {
  const blended = { use: 'tuned', params: { warmup: 5 }, grid: { params: [{ score: 'cagr' }] } };
  const { strategies } = await runStudy({ ...base, ...following(blended) });
  expect(strategies[1].params).toEqual({ warmup: 5, score: 'cagr' });
});

test('a minimum trade that leaves 1/n in cash is pointed out', async () => {
  const codesAt = async (minTrade) =>
    (await runStudy({ ...base, costs: { minTrade } })).warnings.map(({ code }) => code);
  expect(await codesAt(34)).toContain('MIN_TRADE_TOO_LARGE');
  expect(await codesAt(30)).not.toContain('MIN_TRADE_TOO_LARGE');
});

test('a cost that looks like a fraction is pointed out', async () => {
  const codesAt = async (bps) => (await runStudy({ ...base, costs: { bps } })).warnings.map(({ code }) => code);
  expect([await codesAt(0.001), await codesAt(0.5)]).toEqual([['TINY_COSTS'], []]);
});

test('a benchmark with a schedule of its own is pointed out, unless the study names it', async () => {
  const strategies = ['cvar', { use: 'equal-weight', name: 'held', rebalance: { every: 'never' } }];
  const codesOf = async (more) => (await runStudy({ ...base, strategies, ...more })).warnings.map(({ code }) => code);
  expect(await codesOf({})).toEqual(['BENCHMARK_HAS_OWN_RULES']);
  expect(await codesOf({ benchmark: 'held' })).toEqual([]);
  expect(await codesOf({ strategies: [...strategies, 'equal-weight'] })).toEqual([]);
});
