import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runStudy, windowOf } from '../../src/index.js';
import { folderWith, randomData } from '../helpers.js';
import { expectClose, walk } from './support.js';

const data = randomData(4, 60, 5);
const weekly = (rate) => (1 + rate) ** (1 / 52) - 1;
/** 8% a year, then 1% from row 35 on. The rates begin on row `from`. */
function fallingRates(from = 0) {
  const lines = data.dates.map((date, t) => `${date},${t < 35 ? 8 : 1}`).slice(from);
  return { file: join(folderWith({ 'rates.csv': ['date,rate', ...lines].join('\n') }), 'rates.csv'), unit: 'percent' };
}

async function lastContext(study) {
  let last;
  const use = { name: 'spy', allocate: (context) => ((last = context), { Cash: 1 }) };
  const { rebalances } = await walk({ data, window: 40, cashAsset: 'Cash', ...study }, use);
  return { ...last, expected: rebalances.at(-1).expected };
}

test('cash has the latest rate in every row and in the forecast, even where the rates begin inside the window', async () => {
  const { window, riskFree, expected } = await lastContext({ riskFree: fallingRates(30) });
  expect(riskFree).toBeCloseTo(weekly(0.01), 5);
  expect([...window.column('Cash')]).toEqual(Array(40).fill(riskFree));
  expect(expected).toMatchObject({ mean: expect.closeTo(riskFree, 15), stdev: expect.closeTo(0, 15) });
});

test("in a window of months it has a month's interest", async () => {
  const { window } = await lastContext({ riskFree: 0.05, window: { length: 6, frequency: 'monthly' } });
  expectClose(window.column('Cash'), Array(6).fill(1.05 ** (1 / 12) - 1), 14);
});

test.each([
  { mean: 'james-stein', covariance: 'ledoit-wolf' },
  { mean: 'exponential', covariance: 'exponential' },
])('%j estimate the other assets as if there were no cash', async (estimator) => {
  const { window } = await lastContext({ riskFree: 0.03, estimator });
  const alone = windowOf({ returns: data.returns.slice(19, 59) }, estimator);
  expectClose(window.mean, [...alone.mean, weekly(0.03)], 14);
  const entry = (i, j) => (i < 5 && j < 5 ? alone.covariance[5 * i + j] : 0);
  expectClose(window.covariance, Array.from({ length: 36 }, (_, k) => entry(Math.floor(k / 6), k % 6)), 14); // prettier-ignore
});

test('so least variance is all cash, and cash cannot raise the best Sharpe ratio', async () => {
  const strategies = ['min-variance', 'max-sharpe', 'max-diversification'];
  const study = { data, window: 40, riskFree: fallingRates(), estimator: { covariance: 'ledoit-wolf' }, strategies };
  const [without, { strategies: withCash, warnings }] = [
    await runStudy(study),
    await runStudy({ ...study, cashAsset: 'Cash' }),
  ];
  expect(warnings).toEqual([]);
  for (const { weights } of withCash[0].rebalances) expect(weights[5]).toBeCloseTo(1, 9);
  for (const i of [1, 2]) {
    withCash[i].rebalances.forEach(({ objective, weights }, k) => {
      expect(objective).toBeCloseTo(without.strategies[i].rebalances[k].objective, 6);
      expect(weights[5]).toBeLessThan(1e-6);
    });
  }
});

test('where nothing else is eligible, cash is', async () => {
  const late = dataWithGap();
  const { rebalances } = await walk({ data: late, window: 10, riskFree: 0.03, cashAsset: 'Cash' }, 'mean-variance');
  expect(rebalances[0]).toMatchObject({ status: 'ok', weights: [0, 0, 1] });
});

function dataWithGap() {
  const { returns, ...rest } = randomData(1, 30, 2);
  return { ...rest, maxGap: 0, returns: returns.map(([a, b], t) => [t < 5 ? NaN : a, t < 5 ? b : NaN]) };
}
