import { expect, test } from 'vitest';
import { samplingMargin, varRejections } from '../../bench/rejection-rates.js';
import { backtestVar } from '../../src/evaluate/index.js';

const breachesAt = (periods, places) => Array.from({ length: periods }, (_, t) => Number(places.includes(t)));

test('the ratios are those of the example in the manual of MATLAB’s varbacktest', () => {
  // 57 breaches in 1,043 days, four of them on the day after another.
  const places = [...Array.from({ length: 53 }, (_, k) => 10 * k + 10), 11, 21, 31, 41];
  const { breaches, kupiec, independence, conditionalCoverage } = backtestVar(breachesAt(1043, places));
  expect(breaches).toBe(57);
  expect(kupiec.statistic).toBeCloseTo(0.46147, 5);
  expect(independence.statistic).toBeCloseTo(0.25866, 5);
  expect(conditionalCoverage.statistic).toBeCloseTo(0.72013, 5);
});

test('the p-values are those of listing the sequences one by one', () => {
  // The listing stops at four breaches. With more, Kupiec's ratio alone is above 7, and so beyond both that are observed.
  const listed = [];
  const extend = (places) => {
    const probability = 0.05 ** places.length * 0.95 ** (24 - places.length);
    listed.push({ ...backtestVar(breachesAt(24, places)), probability });
    if (places.length < 4) for (let t = (places.at(-1) ?? -1) + 1; t < 24; t++) extend([...places, t]);
  };
  extend([]);
  const observed = backtestVar(breachesAt(24, [0, 7, 8]));
  const chance = (sequences) => sequences.reduce((total, { probability }) => total + probability, 0);
  const beyond = (name, among) =>
    chance(among.filter((other) => other[name].statistic >= observed[name].statistic - 1e-9));

  for (const name of ['kupiec', 'conditionalCoverage']) {
    expect(observed[name].pValue).toBeCloseTo(beyond(name, listed) + 1 - chance(listed), 8);
  }
  const withThree = listed.filter(({ breaches }) => breaches === 3);
  expect(observed.independence.pValue).toBeCloseTo(beyond('independence', withThree) / chance(withThree), 10);
});

test.each([100, 1000])('no test rejects a correct VaR more than one time in twenty over %i periods', (periods) => {
  const sizes = Object.values(varRejections(2000, periods, 0.05, 0.05));
  expect(Math.max(...sizes)).toBeLessThan(0.05 + samplingMargin(2000));
});

test('the tests find too many breaches, too few, and clusters', () => {
  expect(varRejections(300, 442, 0.1, 0.1).kupiec).toBeGreaterThan(0.9);
  expect(varRejections(300, 442, 0.01, 0.01).conditionalCoverage).toBeGreaterThan(0.9);
  expect(varRejections(300, 442, 0.037, 0.3).independence).toBeGreaterThan(0.8);
});

test('without breaches, or with nothing else, there is nothing to cluster', () => {
  for (const breached of [0, 1]) {
    const { kupiec, independence } = backtestVar(new Array(200).fill(breached));
    expect(independence).toBeNull();
    expect(kupiec.pValue).toBeGreaterThan(0);
    expect(kupiec.pValue).toBeLessThan(0.001);
  }
});
