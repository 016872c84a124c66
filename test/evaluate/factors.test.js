import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { factorWorld, SKILLED, TILTED } from '../../bench/factor-worlds.js';
import { evaluate } from '../../src/evaluate/index.js';
import { average, failedAfter, runOfReturns } from './fixtures.js';

const evaluated = (run, options) => evaluate(run, { resamples: 499, ...options });

describe('the regression', () => {
  test.each([
    [30, 3],
    [99, 3],
    [100, 4],
    [700, 6],
  ])('of %i returns is the textbook sandwich with %i lags', (periods, lags) => {
    const run = factorWorld(1, periods, [{ tilt: 0.5, alpha: 0.001 }]);
    const riskFree = run.riskFree.map((_, t) => 1e-5 * t);
    const y = Matrix.columnVector([...run.strategies[1].periods.netReturn].map((value, t) => value - riskFree[t]));
    const X = new Matrix([riskFree.map(() => 1), ...Object.values(run.factors)]).transpose();
    const bread = inverse(X.transpose().mmul(X)).mmul(X.transpose());
    const b = bread.mmul(y);
    const e = Matrix.sub(y, X.mmul(b)).to1DArray();
    const meat = e.map((u, s) => e.map((v, t) => u * v * Math.max(0, 1 - Math.abs(s - t) / (lags + 1))));
    const variance = bread.mmul(new Matrix(meat)).mmul(bread.transpose()).get(0, 0);
    const [, ...betas] = b.to1DArray().map((value) => expect.closeTo(value, 10));
    expect(evaluated({ ...run, riskFree }).strategies[1].factors).toEqual({
      alpha: expect.closeTo(52 * b.get(0, 0), 10),
      tStatistic: expect.closeTo(b.get(0, 0) / Math.sqrt(variance), 9),
      betas: { Market: betas[0], Value: betas[1], Size: betas[2] },
      rSquared: expect.closeTo(1 - e.reduce((total, u) => total + u * u, 0) / (y.variance() * (periods - 1)), 10),
    });
  });

  test('gives no t-statistic for an exact fit, no R² for cash, and nothing for a strategy that ended', () => {
    const { factors } = factorWorld(2, 60, []);
    const series = [factors.Market.map((value) => 2 * value), factors.Market.map(() => 0), factors.Size];
    const run = failedAfter({ ...runOfReturns(series), factors }, 2, 40);
    const [exact, cash, failed] = evaluated(run).strategies.map((strategy) => strategy.factors);
    expect(exact).toMatchObject({ tStatistic: null, betas: { Market: expect.closeTo(2, 12) }, rSquared: 1 });
    expect(cash).toEqual({ alpha: 0, tStatistic: null, betas: { Market: 0, Value: 0, Size: 0 }, rSquared: null });
    expect(failed).toBeNull();
  });
});

describe('a lead', () => {
  test('that is only a tilt is called factor exposure in the headline', () => {
    const { headline, details } = evaluated(factorWorld(3, 520, [TILTED])).verdict;
    expect(headline).toMatch(
      /^Tilted has a significantly higher Sharpe ratio than Index\. Factor exposure, mainly to Value, accounts for (all of that lead|most of that lead, and the rest could be luck)\.$/,
    );
    expect(details.join(' ')).toContain(
      'mainly through more exposure to Value for each unit of risk than the benchmark has',
    );
  });

  test('that is skill remains', () => {
    const { headline, details } = evaluated(factorWorld(3, 520, [SKILLED])).verdict;
    expect(headline).toContain('Index. After allowing for the factors, that lead remains significant.');
    expect(details.join(' ')).toContain('Factors that the study does not name could still explain it.');
  });

  test('of each kind is named', () => {
    expect(evaluated(factorWorld(3, 520, [TILTED, SKILLED])).verdict.headline).toMatch(
      /of the lead of Tilted.* After allowing for the factors, the lead of Skilled remains significant\.$/,
    );
  });

  test('from avoiding a factor that lost is less exposure', () => {
    const { details } = evaluated(factorWorld(3, 520, [{ tilt: -0.6 }], { premium: -0.25 })).verdict;
    expect(details.join(' ')).toContain('less exposure to Value');
  });

  test('is split exactly, and leverage changes neither part', () => {
    const [plain, levered] = [1, 3].map((leverage) =>
      evaluated(factorWorld(4, 260, [{ ...TILTED, alpha: 0.001, leverage }])),
    );
    const [{ sharpeDifference, afterFactors }] = levered.comparisons;
    const { explained, remainder, pValue } = plain.comparisons[0].afterFactors;
    const [theirs, own] = levered.strategies.map(({ factors, metrics }) => factors.alpha / metrics.volatility);
    expect(remainder).toBeCloseTo(own - theirs, 10);
    expect(explained + remainder).toBeCloseTo(sharpeDifference, 10);
    expect(afterFactors).toMatchObject({ explained: expect.closeTo(explained, 10), pValue: expect.closeTo(pValue, 8) });
  });

  test('remains only if it still does after all the trials', () => {
    const run = factorWorld(3, 520, [{ tilt: 0.6, alpha: 0.0012 }]);
    const [alone, picked] = [1, 20].map((trials) => evaluated(run, { trials, resamples: 1999 }));
    const [before, after] = [alone, picked].map(({ comparisons }) => comparisons[0].afterFactors);
    expect(after.adjustedPValue).toBeCloseTo(20 * before.pValue, 12);
    expect([before.outcome, after.outcome]).toEqual(['remains', 'unclear']);
    expect(after.explained).toBeGreaterThan(after.remainder);
    expect(picked.verdict.headline).toContain('After allowing for the factors, that lead is no longer significant.');
  });

  test('is not put down to factors that explain little of it', () => {
    const { comparisons, verdict } = evaluated(factorWorld(11, 120, [{ tilt: 0.1, alpha: 0.002 }]));
    const { outcome, explained, remainder } = comparisons[0].afterFactors;
    expect([outcome, explained < remainder]).toEqual(['unclear', true]);
    expect(verdict.headline).toContain('The factors account for less than half of that lead, but');
  });

  test('that is not significant stays out of the headline', () => {
    const { headline, details } = evaluated(factorWorld(3, 104, [{ tilt: 0.1 }], { premium: 0.1 })).verdict;
    expect(headline).toBe('s0 cannot be told apart from Index by its Sharpe ratio.');
    expect(details.join(' ')).toContain('s0 appears to lead by');
  });

  test('is seldom misjudged, either way', () => {
    const leads = Array.from({ length: 200 }, (_, seed) =>
      evaluated(factorWorld(seed, 260, [TILTED, SKILLED])).comparisons.map(({ afterFactors }) => afterFactors),
    );
    const shareOf = (place, holds) => average(leads.map((pair) => Number(holds(pair[place]))));
    const is = (wanted) => (lead) => lead.outcome === wanted;
    expect(shareOf(0, ({ interval }) => interval.lower < 0 && interval.upper > 0)).toBeGreaterThan(0.91);
    expect(shareOf(0, is('exposure'))).toBeGreaterThan(0.85);
    expect(shareOf(0, is('remains'))).toBeLessThan(0.05);
    expect(shareOf(1, is('remains'))).toBeGreaterThan(0.85);
    expect(shareOf(1, is('exposure'))).toBeLessThan(0.02);
  });
});
