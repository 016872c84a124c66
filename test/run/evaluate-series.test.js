import { join } from 'node:path';
import { expect, test } from 'vitest';
import { evaluateReturns } from '../../src/index.js';
import { datesEvery, folderWith, randomData } from '../helpers.js';

const dates = ['2001-01-31', '2001-02-28', '2001-03-31', '2001-04-30'];

test('series are compared from the start of their first period until one of them ends', async () => {
  const returns = { benchmark: [0.01, 0.02, -0.01, 0.03], mine: [0.02, 0.01, 0.03, NaN] };
  const result = await evaluateReturns({ data: { dates, returns } });
  expect(result.dates).toEqual(['2000-12-31', ...dates.slice(0, 3)]);
  expect(result.strategies[1].metrics.mean).toBeCloseTo(0.02, 12);
});

test('the risk-free rate must be known when the first period begins', async () => {
  const days = datesEvery(7, 4);
  const rates = ['date,rate', ...days.slice(1).map((date) => `${date},5`)].join('\n');
  const riskFree = join(folderWith({ 'rates.csv': rates }), 'rates.csv');
  const data = { dates: days, prices: { benchmark: [10, 11, 12, 11], mine: [10, 12, 11, 13] } };
  await expect(evaluateReturns({ data, riskFree })).rejects.toThrow(
    `does not cover the period that ends on ${days[1]}`,
  );
});

test('it keeps to the dates that all series have, and refuses a hole', async () => {
  const data = randomData(1, 60, 3);
  const without = (rows) => ({
    ...data,
    maxGap: 0,
    returns: data.returns.map((row, t) => (rows.includes(t) ? row.with(1, NaN) : row)),
  });
  expect((await evaluateReturns({ data: without([0, 1]) })).dates).toEqual(data.dates.slice(1));
  await expect(evaluateReturns({ data: without([9]) })).rejects.toThrow(`A1 has no return on ${data.dates[9]}`);
});
