import { expect, test } from 'vitest';
import {
  calendarReturns,
  correlationMatrix,
  drawdownSeries,
  rollingSharpe,
  rollingVolatility,
} from '../../src/evaluate/index.js';
import { sharpeOf, simulated } from './fixtures.js';

const near = (values) => values.map((value) => (value === null ? null : expect.closeTo(value, 12)));

test('the drawdown starts from the initial wealth', () => {
  expect(drawdownSeries([-0.5, 0.5, 1, -1])).toEqual([0, 0.5, 0.25, 0, 1]);
});

test('a rolling figure belongs to the date on which its window ends', () => {
  const returns = [0.01, 0.03, 0.03, -0.01];
  expect(rollingVolatility(returns, 2, 2)).toEqual(near([null, null, 0.02, 0, 0.04]));
  expect(rollingSharpe(returns, [0.01, 0.01, 0.01, 0.01], 2, 2)).toEqual(near([null, null, 1, null, 0]));
});

test('a rolling figure is that of its window alone, however much went before', () => {
  const [varied] = simulated(300, [0.1]);
  const returns = [...varied, ...new Array(30).fill(0.001), ...varied.slice(0, 30)];
  const expected = Array.from({ length: returns.length + 1 }, (_, end) => {
    const window = returns.slice(Math.max(0, end - 20), end);
    return end < 20 || new Set(window).size === 1 ? null : expect.closeTo(sharpeOf(window), 8);
  });
  expect(rollingSharpe(returns, new Float64Array(returns.length), 20, 1)).toEqual(expected);
});

test('a return belongs to the month and year in which it ends', () => {
  const dates = ['2019-12-31', '2020-01-15', '2020-01-31', '2020-02-14', '2020-02-28', '2021-01-29'];
  const values = (returns, unit) => calendarReturns(returns, dates, unit).map(({ value }) => value);
  expect(calendarReturns([1, 1, 0, -0.5, 0.5], dates, 'year')).toEqual([
    { name: '2020', value: 1 },
    { name: '2021', value: 0.5 },
  ]);
  expect(values([1, 1, 0, -0.5, 0.5], 'month')).toEqual([3, -0.5, 0.5]);
  expect(values([1, 1, 0.5], 'month')).toEqual([3, null, null]);
  expect(values([1, 1, -1], 'month')).toEqual([3, -1, null]);
});

test('correlations use the periods that both series have, and skip a constant one', () => {
  const [row] = correlationMatrix([[1, 2, 3, 4], [1, 3, 2, 4], [3, 2, 1], [5, 5, 5, 5], []]);
  expect(row).toEqual(near([1, 0.8, -1, null, null]));
});
