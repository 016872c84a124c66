import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';
import { dataOf, datesEvery, folderWith } from '../helpers.js';
import { expectClose, walk } from './support.js';

const DAYS = datesEvery(1, 4 * 365 + 1);
const isWeekday = (date) => new Date(date).getUTCDay() % 6 !== 0;
const yearsBetween = (from, to) => (new Date(to) - new Date(from)) / 864e5 / 365.25;

/** A stock that grows 10% a year and swings a little, beside a coin that trades every day from day `listed` on. */
function stockAndCoin(listed) {
  const dates = DAYS.filter((date, day) => isWeekday(date) || day >= listed);
  const level = (date) => 1.1 ** yearsBetween(DAYS[0], date) * (1 + 0.002 * Math.sin(DAYS.indexOf(date) ** 2));
  const stock = dates.map((date) => (isWeekday(date) ? level(date) : NaN));
  return { dates, prices: { Stock: stock, Coin: dates.map((date) => (date >= DAYS[listed] ? 100 : NaN)) } };
}
const inStock = { name: 'stock', allocate: () => ({ Stock: 1 }) };

test.each([400, 730, 1100])(
  'a coin that lists on day %i and is never held leaves the growth rate alone',
  async (day) => {
    const { metrics, result } = await walk({ data: stockAndCoin(day), window: 60 }, inStock);
    expect(metrics.cagr).toBeCloseTo(0.1, 2);
    expect(result.warnings).toContainEqual(expect.objectContaining({ code: 'UNUSUAL_FREQUENCY' }));
  },
);

test('interest and fees go by the calendar there', async () => {
  const study = { data: stockAndCoin(730), window: 60, riskFree: 0.05, cashAsset: 'Cash' };
  const { wealth, result } = await walk(
    { ...study, costs: { managementFee: 0.01 } },
    { name: 'cash', allocate: () => ({ Cash: 1 }) },
  );
  const growth = (wealth.at(-1) / 100) ** (1 / yearsBetween(result.dates[0], result.dates.at(-1)));
  // A year without holidays has 261 weekdays, which is within the 5% that leaves P at 252.
  expect(Math.abs(growth - 1.05 * Math.exp(-0.01))).toBeLessThan(0.001);
});

test('a decision learns nothing of the calendar from later dates', async () => {
  const weightsUnder = async (day) => {
    const { rebalances } = await walk(
      { data: stockAndCoin(day), window: 60, cash: { volatilityTarget: 0.01 } },
      inStock,
    );
    return rebalances.filter(({ date }) => date < DAYS[200]).map(({ weights }) => weights[0]);
  };
  const early = await weightsUnder(200);
  expect(Math.max(...early)).toBeLessThan(1);
  expect(early).toEqual(await weightsUnder(1400));
});

test('a last month of one day is pointed out', async () => {
  const codesUpTo = async (to) => {
    const data = { ...stockAndCoin(0), frequency: 'monthly', to };
    return (await walk({ data })).result.warnings.map(({ code }) => code);
  };
  expect(await codesUpTo('2002-10-01')).toContain('PART_PERIOD');
  expect(await codesUpTo('2002-09-30')).not.toContain('PART_PERIOD');
});

test('a benchmark that is a series gets the same deposits as the strategies', async () => {
  const data = dataOf([0.1], [0.1], [0.1]);
  const index = ['date,Index', ...data.dates.map((date, t) => `${date},${100 * 1.1 ** Math.max(0, t - 1)}`)].join('\n');
  const benchmark = { file: join(folderWith({ 'index.csv': index }), 'index.csv') };
  const flows = [{ date: data.dates[2], amount: 90 }];
  const result = await runStudy({ data, window: 2, benchmark, flows, strategies: ['equal-weight'] });
  expectClose(result.benchmark.wealth, [100, 110, 220, 242]);
});
