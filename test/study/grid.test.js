import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';
import { randomData } from '../helpers.js';

const data = randomData(1, 120, 6);
const base = { data, window: 20, costs: { bps: 20 } };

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
