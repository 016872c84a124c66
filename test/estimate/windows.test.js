import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { privateCopy, windowOf, WindowSource } from '../../src/estimate/index.js';
import { Random } from '../../src/math/index.js';

const ROWS = 150;
const ASSETS = ['A', 'B', 'C', 'D', 'E'];
const ALL = [0, 1, 2, 3, 4];

function marketOf(returnAt) {
  const dates = Array.from({ length: ROWS }, (_, t) => `day ${t}`);
  const returns = Float64Array.from({ length: ROWS * 5 }, (_, k) => returnAt(Math.floor(k / 5), k % 5));
  return { assets: ASSETS, dates, returns };
}

function randomMarket() {
  const random = new Random('windows');
  return marketOf(() => 0.002 + 0.03 * random.normal());
}

const average = (values) => values.reduce((a, b) => a + b) / values.length;

function twoPassCovariance(a, b) {
  const [meanA, meanB] = [average(a), average(b)];
  return a.reduce((total, value, t) => total + (value - meanA) * (b[t] - meanB), 0) / (a.length - 1);
}

const request = fc
  .tuple(fc.integer({ min: 1, max: ROWS - 1 }), fc.nat(), fc.shuffledSubarray(ALL, { minLength: 1 }))
  .map(([lastRow, spare, columns]) => [lastRow, 2 + (spare % lastRow), columns]);

describe('WindowSource', () => {
  it('gives the two-pass mean and covariance of the rows asked for', () => {
    const market = randomMarket();
    const source = new WindowSource(market);
    const property = fc.property(request, ([lastRow, length, columns]) => {
      const window = source.at(lastRow, length, columns);
      const series = columns.map((j) =>
        Array.from({ length }, (_, t) => market.returns[(lastRow + 1 - length + t) * 5 + j]),
      );
      expect(window.dates.at(-1)).toBe(`day ${lastRow}`);
      series.forEach((a, i) => {
        expect([...window.column(ASSETS[columns[i]])]).toEqual(a);
        expect(window.mean[i]).toBeCloseTo(average(a), 15);
        series.forEach((b, j) =>
          expect(window.covariance[i * columns.length + j]).toBeCloseTo(twoPassCovariance(a, b), 16),
        );
      });
    });
    fc.assert(property, { seed: 1 });
  });

  it.each([{}, { mean: 'james-stein', covariance: 'ledoit-wolf' }, { mean: 'exponential', covariance: 'exponential' }])(
    'gives the same bits whatever was asked before and whatever comes later, for %j',
    (estimator) => {
      const market = randomMarket();
      const used = new WindowSource(market, estimator);
      const property = fc.property(request, ([lastRow, length, columns]) => {
        const pastOnly = { ...market, returns: market.returns.slice().fill(NaN, (lastRow + 1) * 5) };
        const fresh = privateCopy(new WindowSource(pastOnly, estimator).at(lastRow, length, columns));
        const window = used.at(lastRow, length, columns);
        expect([window.mean, window.covariance]).toEqual([fresh.mean, fresh.covariance]);
      });
      fc.assert(property, { seed: 2 });
    },
  );

  it('keeps no trace of a huge return that has left the window, and gives a constant no variance', () => {
    const source = new WindowSource(marketOf((t, j) => (t === 3 ? 1e9 : 0.001 * (j + 1))));
    expect(source.at(50, 50, ALL).covariance[0]).toBeGreaterThan(1e15);
    const after = source.at(53, 50, ALL);
    expect([...after.mean]).toEqual(ALL.map((j) => 0.001 * (j + 1)));
    expect(after.covariance.every((value) => value === 0)).toBe(true);
  });

  it('shares one window, and keeps it safe from what is done to a private one', () => {
    const source = new WindowSource(randomMarket(), { scenarioHalfLife: 10 });
    const own = privateCopy(source.at(60, 40, ALL));
    for (const key of ['returns', 'probabilities', 'mean', 'covariance']) own[key].fill(9);

    const shared = source.at(60, 40, ALL);
    const untouched = new WindowSource(randomMarket(), { scenarioHalfLife: 10 }).at(60, 40, ALL);
    expect(source.at(60, 40, ALL)).toBe(shared);
    for (const key of ['returns', 'probabilities', 'mean', 'covariance']) expect(shared[key]).toEqual(untouched[key]);
  });

  it.each([[ALL], [[0, 2]]])('holds no buffer longer than the window in a private copy (columns: %j)', (columns) => {
    const source = new WindowSource(randomMarket());
    for (const row of [19, 20, 21]) source.at(row, 10, columns);
    const window = privateCopy(source.at(20, 10, columns));
    for (const array of [window.returns, window.mean, window.covariance, window.column(0)]) {
      expect(array.buffer.byteLength).toBe(array.byteLength);
    }
  });
});

describe('windowOf', () => {
  const returns = [
    [0.01, 0.02],
    [0.03, -0.02],
    [0.02, 0.03],
  ];

  it('takes rows or one flat array', () => {
    const flat = windowOf({ assets: ['A', 'B'], returns: Float64Array.from(returns.flat()) });
    expect(flat.covariance).toEqual(windowOf({ returns }).covariance);
    expect(flat.covariance[0]).toBeCloseTo(1e-4, 15);
  });

  it.each([
    [{ returns: [[0.01]] }, /at least two rows/],
    [{ returns: [[0.01, 0.02], [0.01]] }, /Row 2 has 1 returns for 2 assets/],
    [{ assets: ['A'], returns: [[0.01], [NaN]] }, /Row 2 has NaN for A/],
    [{ returns, assets: ['A', 'A'] }, /Two assets are called "A"/],
    [{ returns, dates: ['2020-01-03'] }, /1 dates for 3 rows/],
    [{ returns: new Float64Array(4) }, /need `assets`/],
  ])('refuses %j', (data, message) => expect(() => windowOf(data)).toThrow(message));

  it('suggests the asset that was meant', () => {
    expect(() => windowOf({ assets: ['Bonds', 'Gold'], returns }).column('Bond')).toThrow('Did you mean "Bonds"?');
  });
});
