// The account must take any convex cost by its value and slope alone.
import { expect, test } from 'vitest';
import { ordersFor } from '../../src/backtest/index.js';
import { costModelOf, COSTS } from '../../src/costs/index.js';
import { Random, sum } from '../../src/math/index.js';
import { valueOf } from '../../src/terms/index.js';

const history = { market: { assets: ['A', 'B', 'C'] } };
const ROW = 7;
const ON = { row: ROW };

/** k·|a|^p, with a k that depends on the asset and the row. */
const power = (k, p) => ({
  value: (amount, column, { row }) => (k * (column + 1) * row * Math.abs(amount) ** p) / ROW,
  slope: (amount, column, { row }) =>
    (k * (column + 1) * row * p * Math.sign(amount) * Math.abs(amount) ** (p - 1)) / ROW,
});

function trade(target, values, cash, costs, curve) {
  const model = costModelOf(costs, history);
  const account = { values: Float64Array.from(values), cash, prices: new Float64Array(3).fill(NaN), isWhole: [] };
  return ordersFor(Float64Array.from(target), account, { ...model, trading: [...model.trading, curve] }, ON);
}

test('a quadratic cost leaves the root of V′ + kV′² = V', () => {
  const { amounts, cashLeft } = trade([1, 0, 0], [0, 0, 0], 110, {}, power(0.001, 2));
  expect([amounts[0], cashLeft]).toEqual([expect.closeTo(100, 11), expect.closeTo(0, 11)]);
});

test('a cost of power 3/2 beside the others leaves exactly the target weights, with shorts too', () => {
  const random = new Random('convex');
  for (let k = 0; k < 200; k++) {
    const [target, values] = [0.5, 300].map((scale) => [0, 1, 2].map(() => scale * (0.5 + random.normal())));
    const curve = power(0.0004, 1.5);
    const { amounts, costs } = trade(target, values, 1000 - sum(values), { bps: 20, feePerTrade: 1 }, curve);
    const paid = sum(amounts.map((amount, j) => 1 + 0.002 * Math.abs(amount) + curve.value(amount, j, ON)));
    expect(sum(costs)).toBeCloseTo(paid, 10);
    amounts.forEach((amount, j) => expect(values[j] + amount).toBeCloseTo(target[j] * (1000 - paid), 9));
  }
});

test('purchases that a skipped sale would have paid for are cut until no cash is borrowed', () => {
  const { amounts, cashLeft } = trade([0.45, 0.45, 0.1], [20, 65, 15], 0, { minTrade: 10 }, power(0.001, 2));
  expect(amounts[2]).toBe(0);
  expect(amounts[0] + 0.001 * amounts[0] ** 2).toBeCloseTo(-amounts[1] - 0.002 * amounts[1] ** 2, 11);
  expect(cashLeft).toBeCloseTo(0, 11);
});

test('a trade that no wealth can pay for is not made', () => {
  expect(trade([0, 1, 0], [100, 0, 0], 0, {}, power(0.02, 2))).toBeUndefined();
});

test("the optimiser's term is what the account would pay, as a share of the wealth", () => {
  const [cost] = costModelOf({ bps: 10, bpsByAsset: { C: 50 } }, history).trading;
  const term = cost.term({ columns: [0, 2], from: Float64Array.of(0.6, 0.3), wealth: 500, on: ON });
  expect(valueOf(term, [0.2, 0.8])).toBeCloseTo((cost.value(-200, 0, ON) + cost.value(250, 2, ON)) / 500, 15);
});

test.each(COSTS)('$name explains itself and its keys, and charges nothing unless asked', (cost) => {
  for (const text of [cost.summary, ...Object.values(cost.params).map((key) => key.description)])
    expect(text).toMatch(/\.$/);
  const { holding, ...rest } = cost.charges({}, history);
  expect([holding?.(Float64Array.of(1, -1, 1), 1), ...Object.values(rest)].filter(Boolean)).toEqual([]);
});
