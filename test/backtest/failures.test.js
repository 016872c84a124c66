import { describe, expect, test } from 'vitest';
import { dataOf, randomData } from '../helpers.js';
import { expectClose, scripted, walk } from './support.js';

const data = dataOf([1, 0], [1, 0], [0, 0]);
const breaksOnSecondDate = {
  name: 'fragile',
  allocate({ date }) {
    if (date === data.dates[2]) throw new Error('No signal today.');
    return [0.8, 0.2];
  },
};

describe('the failure policy', () => {
  test('hold keeps the drifted holdings, and records the date and the reason', async () => {
    const { wealth, rebalances, result } = await walk({ data }, breaksOnSecondDate);
    expectClose(wealth, [100, 180, 340, 340]);
    expect(rebalances.map(({ status }) => status)).toEqual(['ok', 'fallback', 'ok']);
    expect(rebalances[1]).toMatchObject({ reason: 'No signal today.', turnover: 0 });
    expect(result.warnings).toContainEqual(expect.objectContaining({ code: 'FALLBACK', date: data.dates[2] }));
  });

  test('equal-weight buys 1/n', async () => {
    expectClose((await walk({ data, onFailure: 'equal-weight' }, breaksOnSecondDate)).wealth, [100, 180, 270, 270]);
  });

  test('stop ends that strategy, with no wealth after it', async () => {
    const strategy = await walk({ data, onFailure: 'stop' }, breaksOnSecondDate);
    expect(strategy).toMatchObject({ status: 'failed', endedOn: data.dates[2], reason: 'No signal today.' });
    expectClose(strategy.wealth, [100, 180, null, null]);
  });

  test('with nothing to hold yet, the weights nearest 1/n within the bounds are bought', async () => {
    const { rebalances } = await walk(
      { data: dataOf([0, 0, 0]), constraints: { bounds: { A: { max: 0.1 } } } },
      scripted(undefined),
    );
    expectClose(rebalances[0].weights, [0.1, 0.45, 0.45], 8);
  });

  test('an infeasible window names its constraint', async () => {
    const { rebalances } = await walk(
      { data: randomData(1, 12, 3), window: 8, constraints: { minReturn: 0.5 } },
      'cvar',
    );
    expect(rebalances[0]).toMatchObject({ status: 'fallback', reason: expect.stringContaining('minReturn') });
  });

  test.each([
    [{}, [0, 0.2, 0.2, 0.6]],
    [{ bounds: { D: { max: 0.5 } } }, [0, 0.2, 0.2, 0.5]],
    [{ bounds: { B: { min: 0.3 } } }, [0, 0.3, 0.1, 0.6]],
  ])('a floor with no eligible asset leaves in cash only what the caps bar, under %j', async (more, expected) => {
    const late = dataOf([0.1, 0.1, 0.1, 0.1]);
    late.returns[0] = [NaN, 0, 0, 0];
    const groups = { late: { assets: ['A'], min: 0.05 }, pair: { assets: ['B', 'C'], max: 0.4 } };
    for (const use of ['min-variance', 'equal-weight']) {
      const { rebalances } = await walk({ data: late, constraints: { groups, ...more } }, use);
      expect(rebalances[0].status).toBe('fallback');
      expectClose(rebalances[0].weights, expected, 8);
    }
  });

  test('too few eligible assets for the cap are bought up to it, and the rest is cash', async () => {
    const late = randomData(1, 12, 3);
    late.returns.slice(0, 6).forEach((row) => (row[2] = NaN));
    const { rebalances } = await walk({ data: late, window: 4, constraints: { maxWeight: 0.4 } }, 'min-variance');
    expect(rebalances[0]).toMatchObject({
      status: 'fallback',
      weights: [0.4, 0.4, 0],
      reason: expect.stringContaining('maxWeight'),
    });
    expect(rebalances.at(-1).status).toBe('ok');
  });
});

describe('every answer is checked', () => {
  test.each([
    [[0.9, 0.1], /A is 0\.9/],
    [[0.4, 0.4], /sum/],
    [[1], /1 weights for 2/],
    [[NaN, 0.5], /A is NaN/],
    [['0.5', 0.5], /the text "0.5"/],
    [{ A: 0.5, Z: 0.5 }, /"Z"/],
    [null, /returned null/],
  ])('%j is a failure', async (answer, reason) => {
    const { rebalances } = await walk({ data, constraints: { maxWeight: 0.7 } }, scripted(answer));
    expect(rebalances[0]).toMatchObject({ status: 'fallback', reason: expect.stringMatching(reason) });
  });

  test('weights may come by name, in a map, or from a promise', async () => {
    const { rebalances } = await walk({ data }, scripted({ B: 1 }, new Map([['A', 1]]), Promise.resolve([0.5, 0.5])));
    expect(rebalances.map(({ weights }) => weights)).toEqual([
      [0, 1],
      [1, 0],
      [0.5, 0.5],
    ]);
  });

  test('a turnover limit binds an optimiser, and a rule that ignores it is pointed out', async () => {
    const study = { data: randomData(4, 40, 5), window: 10, constraints: { maxTurnover: 0.02 } };
    const turnovers = (await walk(study, 'cvar')).rebalances.slice(1).map(({ turnover }) => turnover);
    expect(Math.max(...turnovers)).toBeCloseTo(0.02, 8);
    const { result } = await walk(study, 'inverse-volatility');
    expect(result.warnings).toContainEqual(
      expect.objectContaining({ code: 'RULE_NOT_APPLIED', strategy: 'inverse-volatility' }),
    );
  });
});
