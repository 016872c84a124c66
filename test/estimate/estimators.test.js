import { describe, expect, it } from 'vitest';
import { windowOf } from '../../src/estimate/index.js';
import { drawMultinormal, Random } from '../../src/math/index.js';

const percent = (rows) => rows.map((row) => row.map((value) => value / 100));
const returns = percent([
  [1, 2, -1],
  [3, -2, 0.5],
  [2, 3, 1],
  [-4, -6, 0],
  [0, 1, -0.5],
  [5, 7, 1.5],
  [-1, -4, 0.5],
  [2, 5, -1],
]);
const near = (values) => values.map((value) => expect.closeTo(value, 15));
const symmetric = ([a, b, c, d, e, f]) => [a, b, c, b, d, e, c, e, f];

describe('ledoit-wolf', () => {
  it('agrees with scikit-learn 1.9', () => {
    const expected = [
      7.009777411882481e-4, 6.07457282756076e-4, 5.722423678136948e-5, 1.4713040055528372e-3, 1.980838965508944e-5,
      2.949057532589147e-4,
    ];
    expect([...windowOf({ returns }, { covariance: 'ledoit-wolf' }).covariance]).toEqual(near(symmetric(expected)));
  });

  it('leaves one asset, or assets that never move, with nothing to shrink', () => {
    const covariance = (rows) => [...windowOf({ returns: rows }, { covariance: 'ledoit-wolf' }).covariance];
    expect(covariance([[0.01], [0.03]])).toEqual(near([1e-4]));
    expect(
      covariance([
        [0.01, 0],
        [0.01, 0],
      ]),
    ).toEqual([0, 0, 0, 0]);
  });
});

describe('exponential', () => {
  it('agrees with ewm(halflife=3) of pandas 3.0', () => {
    const window = windowOf({ returns }, { mean: 'exponential', covariance: 'exponential', halfLife: 3 });
    const expected = [
      7.553477066457555e-4, 1.1633817089192037e-3, 8.083392073049347e-5, 2.366436591019972e-3, -1.0143996180851037e-5,
      9.56646520480611e-5,
    ];
    expect([...window.mean]).toEqual(near([0.010644405883269767, 0.012722127836531457, 0.0008162413810903926]));
    expect([...window.covariance]).toEqual(near(symmetric(expected)));
  });

  it('gives scenarios probabilities that halve with age, and leaves the moments alone', () => {
    const window = windowOf({ returns: returns.slice(0, 3) }, { scenarioHalfLife: 1 });
    expect([...window.probabilities]).toEqual(near([1 / 7, 2 / 7, 4 / 7]));
    expect(window.mean[0]).toBeCloseTo(0.02, 15);
  });
});

describe('james-stein', () => {
  it('is the textbook estimator for uncorrelated assets of equal variance', () => {
    const means = [0.01, 0.02, 0.03, 0.06];
    const signs = Array.from({ length: 8 }, (_, t) =>
      [t & 1, t & 2, t & 4, (t ^ (t >> 1)) & 1].map((bit) => (bit ? 1 : -1)),
    );
    const window = windowOf(
      { returns: signs.map((row) => row.map((sign, j) => means[j] + 0.05 * sign)) },
      { mean: 'james-stein' },
    );
    const varianceOfMean = 0.05 ** 2 / 7;
    const kept = 1 - ((4 - 3) * varianceOfMean) / (0.02 ** 2 + 0.01 ** 2 + 0.03 ** 2);
    expect([...window.mean]).toEqual(near(means.map((mean) => 0.03 + kept * (mean - 0.03))));
  });

  it('errs less than the sample mean on correlated assets', () => {
    const n = 12;
    const assets = Array.from({ length: n }, (_, j) => `asset ${j}`);
    const truth = assets.map((_, j) => 0.0005 * j);
    const covariance = Array.from({ length: n * n }, (_, k) => (k % (n + 1) ? 3e-4 : 1e-3));
    const error = (mean) => {
      const random = new Random('stein');
      let total = 0;
      for (let draw = 0; draw < 200; draw++) {
        const window = windowOf({ assets, returns: drawMultinormal(truth, covariance, 60, random) }, { mean });
        total += truth.reduce((squares, value, j) => squares + (window.mean[j] - value) ** 2, 0);
      }
      return total;
    };
    expect(error('james-stein')).toBeLessThan(0.7 * error('sample'));
  });
});

describe('oas', () => {
  function byFormula(rows) {
    const [T, n] = [rows.length, rows[0].length];
    const average = (values) => values.reduce((a, b) => a + b) / values.length;
    const means = rows[0].map((_, j) => average(rows.map((row) => row[j])));
    const S = means.map((mi, i) => means.map((mj, j) => average(rows.map((row) => (row[i] - mi) * (row[j] - mj)))));
    const [v, a] = [average(S.map((row, i) => row[i])), average(S.flat().map((value) => value ** 2))];
    const s = Math.min(1, (a + v * v) / ((T + 1) * (a - (v * v) / n)));
    return { s, Q: S.flatMap((row, i) => row.map((value, j) => (1 - s) * value + (i === j ? s * v : 0))) };
  }

  it.each([
    ['in part', returns, false],
    [
      'all the way',
      percent([
        [1, 1],
        [-1, 1],
        [1, -1.1],
        [-1, -1],
      ]),
      true,
    ],
  ])('follows its formula where it shrinks %s', (_, rows, isCapped) => {
    const { s, Q } = byFormula(rows);
    expect(s === 1).toBe(isCapped);
    expect([...windowOf({ returns: rows }, { covariance: 'oas' }).covariance]).toEqual(near(Q));
  });

  it('leaves one asset, or assets that never move, as they are', () => {
    expect([...windowOf({ returns: [[0.5], [-0.5]] }, { covariance: 'oas' }).covariance]).toEqual([0.25]);
    expect([
      ...windowOf(
        {
          returns: [
            [0.1, 0],
            [0.1, 0],
          ],
        },
        { covariance: 'oas' },
      ).covariance,
    ]).toEqual([0, 0, 0, 0]);
  });
});
