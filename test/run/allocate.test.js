import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { allocate, runStudy } from '../../src/index.js';
import { sum } from '../../src/math/index.js';
import { expectClose } from '../backtest/support.js';
import { dataOf, datesEvery, randomData } from '../helpers.js';

test('on data cut at a date it gives what the run chose on that date', async () => {
  const data = randomData(1, 130, 5);
  const strategies = [
    'wang',
    { use: 'min-variance', constraints: { maxTurnover: 0.05 } },
    { use: 'cvar', cash: { volatilityTarget: 0.1 } },
    'buy-and-hold',
    { use: 'tuned', params: { among: ['wang', 'cvar'] } },
  ];
  const study = { data, window: 20, costs: { bps: 10 }, strategies };
  const run = await runStudy(study);
  for (const k of [0, 1, 63, 64, 100]) {
    const today = await allocate({ ...study, data: { ...data, to: run.dates[k] } });
    expect(today.date).toBe(run.dates[k]);
    const chosen = run.strategies.map(({ rebalances }) => rebalances.find(({ date }) => date === today.date)?.weights);
    expect(today.strategies.map(({ weights }) => weights)).toEqual(chosen);
  }
});

test.each([1, 3])('so it does where %i periods of lag leave trades waiting', async (lag) => {
  const data = randomData(2, 40, 5);
  const study = { data, window: 20, rebalance: { lag }, constraints: { maxTurnover: 0.05 }, strategies: ['cvar'] };
  for (const { date, weights } of (await runStudy(study)).strategies[0].rebalances) {
    expect((await allocate({ ...study, data: { ...data, to: date } })).strategies[0].weights).toEqual(weights);
  }
});

describe('where the simulated account ended', () => {
  const study = { data: randomData(1, 80, 3), window: 10 };
  const strategies = [
    'min-variance',
    'buy-and-hold',
    { use: 'blend', params: { shares: { 'min-variance': 0.5, 'buy-and-hold': 0.5 } } },
  ];

  test.each([{ costs: { feePerTrade: 1 } }, { flows: [{ every: 'month', amount: -20 }] }])(
    'by %j, the weights are those of an account that lasted',
    async (more) => {
      const today = await allocate({ ...study, ...more, strategies });
      const lasting = await allocate({ ...study, strategies });
      today.strategies.forEach(({ weights }, i) => expectClose(weights, lasting.strategies[i].weights));
      expect(today.warnings).toContainEqual(expect.objectContaining({ code: 'ENDED_EARLY', strategy: 'min-variance' }));
    },
  );

  test('by a loss or an earlier failure, they are those of a first decision', async () => {
    const data = dataOf([0, 0], [-0.9, 0.5], [0, 0]);
    const levered = {
      use: 'fixed-weights',
      params: { weights: { A: 2, B: -1 } },
      constraints: { minWeight: -1, maxWeight: 2 },
    };
    const fussy = (date) => ({
      use: { name: date, allocate: (now) => (now.date === date ? [] : [1, 0]) },
      onFailure: 'stop',
    });
    const today = await allocate({
      data,
      window: 2,
      strategies: [levered, fussy(data.dates[2]), fussy(data.dates[4])],
    });
    expect(today.strategies.map(({ weights }) => weights)).toEqual([[2, -1], [1, 0], null]);
  });
});

test('old prices are pointed out, and recent ones are not', async () => {
  const codesOn = async (daysAgo) => {
    const dates = [2, 1, 0].map((weeks) =>
      new Date(Date.now() - (daysAgo + 7 * weeks) * 864e5).toISOString().slice(0, 10),
    );
    const { warnings } = await allocate({
      data: { dates, prices: { A: [1, 2, 3] } },
      window: 2,
      strategies: ['equal-weight'],
    });
    return warnings.map(({ code }) => code);
  };
  expect(await codesOn(30)).toContain('OLD_PRICES');
  expect(await codesOn(6)).not.toContain('OLD_PRICES');
});

describe('with holdings', () => {
  const studyAt = (prices, more) => ({
    data: { dates: datesEvery(7, 3), assets: [...'ABC'].slice(0, prices.length), prices: [prices, prices, prices] },
    window: 2,
    strategies: ['equal-weight'],
    ...more,
  });
  const ordersOf = async (study, holdings) => (await allocate(study, { holdings })).strategies[0];

  test('orders are whole shares, sales first, with their cost and the cash left', async () => {
    const { orders, cost, cashLeft } = await ordersOf(studyAt([30, 70], { costs: { bps: 100 } }), {
      shares: { B: 100 },
      cash: 1000,
    });
    const weights = (before, after) => ({
      currentWeight: before / 8000,
      targetWeight: 0.5,
      weightAfter: expect.closeTo(after / (8000 - 70.4), 12),
    });
    // The exact trades leave 3965 in each: 43.4 shares of B to sell, and 132.2 of A to buy.
    expect(orders).toEqual([
      { asset: 'B', shares: -44, price: 70, amount: -3080, cost: 30.8, ...weights(7000, 3920) },
      { asset: 'A', shares: 132, price: 30, amount: 3960, cost: 39.6, ...weights(0, 3960) },
    ]);
    expect(cost).toBeCloseTo(70.4, 10);
    expect(cashLeft).toBeCloseTo(1000 + 3080 - 3960 - 70.4, 10);
  });

  test('without prices, orders are in money', async () => {
    const study = { data: randomData(1, 10, 2), window: 5, strategies: ['equal-weight'] };
    expect((await ordersOf(study, { values: { A0: 100 } })).orders).toMatchObject([
      { asset: 'A0', shares: null, amount: -50 },
      { amount: 50 },
    ]);
    await expect(ordersOf(study, { shares: { A0: 1 } })).rejects.toThrow('no price');
  });

  test('a turnover limit is held against what the account really holds', async () => {
    const study = {
      data: randomData(1, 30, 3),
      window: 20,
      constraints: { maxTurnover: 0.1 },
      strategies: ['min-variance'],
    };
    expect((await ordersOf(study, { values: { A2: 100 } })).weights[2]).toBeCloseTo(0.9, 8);
  });

  test('a strategy that misses that limit is pointed out', async () => {
    const study = studyAt([10, 10], { constraints: { maxTurnover: 0.1 } });
    const { warnings } = await allocate(study, { holdings: { values: { A: 100 } } });
    expect(warnings).toContainEqual(expect.objectContaining({ code: 'RULE_NOT_APPLIED', strategy: 'equal-weight' }));
  });

  test('where a strategy holds, an invested account trades nothing and a new one buys its portfolio', async () => {
    const data = { dates: datesEvery(7, 4), prices: { A: [10, 10, 10, 30], B: [10, 10, 10, 10] } };
    const study = { data, window: 2, strategies: ['buy-and-hold'] };
    expect((await ordersOf(study, { shares: { B: 7 }, cash: 50 })).orders).toEqual([]);
    expect((await ordersOf(study, { shares: {}, cash: 400 })).orders).toMatchObject([{ shares: 10 }, { shares: 10 }]);
  });

  test('what is held in fractions is traded in fractions', async () => {
    const { orders, cashLeft } = await ordersOf(studyAt([60_000, 50]), { shares: { A: 0.25 }, cash: 5000 });
    expect(orders).toMatchObject([{ shares: expect.closeTo(-1 / 12, 10) }, { shares: 200 }]);
    expect(cashLeft).toBeCloseTo(0, 6);
    expect((await ordersOf(studyAt([60_000, 50]), { values: { A: 15_000 }, cash: 5000 })).orders).toMatchObject(orders);
  });

  test('a dear share is not sold for a small change, and the run says what that leaves', async () => {
    const holdings = { shares: { A: 1 }, cash: 40_000 };
    const { strategies, warnings } = await allocate(studyAt([60_000, 50]), { holdings });
    expect(strategies[0]).toMatchObject({ orders: [{ asset: 'B', shares: 800 }], cashLeft: 0 });
    expect(warnings).toContainEqual(expect.objectContaining({ code: 'WHOLE_SHARES' }));
  });

  test('within the band no trade is due, unless cash waits to be invested', async () => {
    const study = studyAt([10, 10, 10], { rebalance: { band: 0.05 } });
    const { strategies, warnings } = await allocate(study, { holdings: { values: { A: 340, B: 330, C: 330 } } });
    expect(strategies[0]).toMatchObject({ weights: [1 / 3, 1 / 3, 1 / 3], orders: [] });
    expect(warnings.at(-1).message).toContain('within the band');
    expect((await ordersOf(study, { values: { A: 400, B: 300, C: 300 } })).orders).toHaveLength(3);
    expect((await ordersOf(study, { values: { A: 300, B: 300, C: 300 }, cash: 120 })).orders).toHaveLength(3);
  });

  test('a strategy that never made a decision keeps its weights, and gets no orders', async () => {
    const strategies = [{ name: 'crashing', allocate: ({ window }) => window.prices.map(Number) }];
    const today = await allocate(studyAt([10, 10], { strategies }), { holdings: { shares: {}, cash: 100 } });
    expect(today.strategies[0]).toMatchObject({ status: 'fallback', weights: [0.5, 0.5], orders: [], cashLeft: 100 });
    expect(today.warnings.at(-1)).toMatchObject({ code: 'NEVER_DECIDED', strategy: 'crashing' });
  });

  test('an asset that only data.assets leaves out is not said to be missing from the data', async () => {
    const data = { dates: datesEvery(7, 3), prices: { A: [1, 1, 1], B: [1, 1, 1] }, assets: ['A'] };
    await expect(ordersOf(studyAt([1], { data }), { shares: { B: 1 } })).rejects.toThrow('add it to data.assets');
  });

  test('no order overdraws the account or sells what is not held, or ends further from its target than none', async () => {
    const three = (value) => fc.array(value, { minLength: 3, maxLength: 3 });
    const costs = fc.oneof(
      fc.record({ bps: fc.nat(100), feePerTrade: fc.nat(5), minTrade: fc.nat(300) }),
      fc.constant({ bps: 0, feePerTrade: 0, minTrade: 0 }),
    );
    const property = fc.asyncProperty(
      three(fc.integer({ min: 1, max: 400 })),
      three(fc.nat(50)),
      costs,
      async (prices, held, costs) => {
        const shares = { A: held[0], B: held[1], C: held[2] };
        const { orders, cost, cashLeft } = await ordersOf(studyAt(prices, { costs }), { shares, cash: 500 });
        expect(cashLeft).toBeGreaterThan(-1e-6);
        expect(cashLeft).toBeCloseTo(500 - sum(orders.map(({ shares, price }) => shares * price)) - cost, 6);
        for (const order of orders) {
          expect(Number.isInteger(order.shares) && shares[order.asset] + order.shares >= 0).toBe(true);
          expect(Math.abs(order.amount)).toBeGreaterThanOrEqual(costs.minTrade - 1e-9);
          if (costs.bps + costs.feePerTrade > 0) continue;
          const wanted = (500 + sum(held.map((count, j) => count * prices[j]))) / 3 - shares[order.asset] * order.price;
          expect(Math.abs(order.amount - wanted)).toBeLessThanOrEqual(Math.abs(wanted) + 1e-9);
        }
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
