import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { simulateReturns } from '../../bench/simulated-returns.js';
import { evaluate } from '../../src/evaluate/index.js';
import { Random } from '../../src/math/index.js';
import { evaluateReturns, failedAfter, runOfReturns, simulated, tradedRun, withStrategies } from './fixtures.js';

const verdictOn = (sharpes, options) => evaluateReturns(simulated(300, sharpes), options).verdict;
const detailsOf = (run, options) => evaluate(run, options).verdict.details.join('\n');

describe('the headline', () => {
  test.each([
    [[0.1], 'untested', 'There is no strategy to compare with s0.'],
    [[0.1, 0.1], 'indistinguishable', 's1 cannot be told apart from s0 by its Sharpe ratio.'],
    [[0.1, 0.1, 0.1], 'indistinguishable', 'No strategy can be told apart from s0 by its Sharpe ratio.'],
    [[0.1, 0.3, 0.5], 'better', 's2 and s1 have a significantly higher Sharpe ratio than s0.'],
    [[0.1, -0.2], 'worse', 's1 has a significantly lower Sharpe ratio than s0.'],
    [[0.1, 0.1, -0.2], 'worse', 'No strategy is shown to beat s0; s2 has a significantly lower Sharpe ratio.'],
    [
      [0.1, 0.4, -0.2],
      'mixed',
      's1 has a significantly higher Sharpe ratio than s0; s2 has a significantly lower one.',
    ],
    [
      [0, 0.3, 0.5, 0.7, 0.9, 1.1],
      'better',
      's5, s4, s3 and 2 others have a significantly higher Sharpe ratio than s0.',
    ],
  ])('for true ratios %j is %s', (sharpes, outcome, headline) => {
    expect(verdictOn(sharpes)).toMatchObject({ outcome, headline });
  });

  test('counts the strategies whose names would bury it', () => {
    const headline = (sharpes) => {
      const run = runOfReturns(simulated(300, sharpes));
      const strategies = run.strategies.map((one, k) =>
        k ? { ...one, name: `proportional-hazard gamma=0.${k}` } : one,
      );
      return evaluate({ ...run, strategies }).verdict.headline;
    };
    expect(headline([0.1, 0.1, -0.2, -0.3])).toBe(
      'No strategy is shown to beat s0; 2 of the 3 strategies have a significantly lower Sharpe ratio.',
    );
    expect(headline([0.1, -0.2, -0.3])).toBe('Every strategy has a significantly lower Sharpe ratio than s0.');
    expect(headline([0.1, 0.5])).toMatch(/^proportional-hazard gamma=0.1 has a significantly higher/);
  });

  test('says so when the winner traded for free', () => {
    const [benchmark, good] = simulated(300, [0.1, 0.3]);
    const headline = (bps) => evaluate(tradedRun([benchmark, { bps }], [good, { bps }])).verdict.headline;
    expect(headline(0)).toBe('s1 has a significantly higher Sharpe ratio than s0 before trading costs.');
    expect(headline(5)).toBe('s1 has a significantly higher Sharpe ratio than s0.');
  });

  test('tells of ruin', () => {
    const series = simulated(300, [0.1, 0.1, 0.1]);
    expect(evaluateReturns(series.with(2, series[2].with(0, -1))).verdict.headline).toMatch(
      / s2 was ruined on 2001-01-12\.$/,
    );
  });
});

describe('the details', () => {
  const [benchmark, good, equal] = simulated(300, [0.1, 0.2, 0.1]);

  test('explain a lead that holds alone but not among many', () => {
    const run = runOfReturns([benchmark, good]);
    expect(evaluate(run).verdict.outcome).toBe('better');
    expect(detailsOf(run, { trials: 1e9 })).toContain(
      's1 would look better, but not once the 1,000,000,000 strategies',
    );
  });

  test('say when no costs were charged, and at what cost the lead ends', () => {
    const race = (bps) => detailsOf(tradedRun([benchmark, { bps }], [good, { turnover: 0.2, bps }]));
    expect(race(0)).toContain('No trading costs were charged,');
    expect(race(5)).not.toContain('No trading costs');
    expect(race(5)).toMatch(/The lead of s1 over s0 would be gone at a trading cost of \d+ basis points/);
  });

  test('count fallbacks and name failures', () => {
    const run = tradedRun([benchmark], [good], [equal]);
    const rebalances = [...run.strategies[1].rebalances].map((rebalance, k) =>
      k < 7 ? { ...rebalance, status: 'fallback' } : rebalance,
    );
    const details = detailsOf(failedAfter(withStrategies(run, { 1: { rebalances } }), 2, 1));
    expect(details).toContain('gave no weights: s1 (7 of 300)');
    expect(details).toContain('s2 failed on 2001-01-12');
  });

  test('tell how far the field narrows, and how much of the pick is overfitting', () => {
    const details = verdictOn([0.1, 0.1, 0.1, 0.6, 0.1, 0.1]).details.join('\n');
    expect(details).toContain('With 95% confidence, s3 has the highest true Sharpe ratio.');
    expect(details).toContain('The probability of overfitting is 0%: that is how often the best of the 5 strategies');
  });

  test('call a leader that trails the benchmark the closest', () => {
    expect(verdictOn([0.3, 0.2, 0.1]).details[0]).toMatch(/^s1 comes closest/);
    expect(verdictOn([0.1, 0.2, 0.3]).details[0]).toMatch(/^s2 is furthest ahead/);
  });

  test('mention survivorship where many assets all lasted', () => {
    const run = { ...runOfReturns([benchmark, good]), assets: [...'abcde'] };
    const delistings = [{ date: run.dates[9], asset: 'a', proceeds: 1, loss: 0 }];
    expect(detailsOf(run)).toContain('survivorship bias');
    for (const other of [
      { assets: ['a', 'b'] },
      withStrategies(run, { 0: { delistings } }),
      { study: { data: { membership: {} } } },
    ])
      expect(detailsOf({ ...run, ...other })).not.toContain('survivorship');
  });

  test('name no best of all where some could not be tested', () => {
    const run = runOfReturns(simulated(300, [0.1, 0.1, 0.1, 0.6, 0.9]));
    expect(detailsOf(failedAfter(run, 4, 200))).toContain(
      's3 has the highest true Sharpe ratio of those that could be tested.',
    );
  });

  test('put no price on a lead that is too short to test', () => {
    const run = tradedRun([[0.01, -0.01, 0.005], { bps: 0 }], [[0.02, -0.01, 0.005], { turnover: 0.2, bps: 0 }]);
    expect(evaluate(run).strategies[1].metrics.breakEvenCostBps).toBeGreaterThan(0);
    expect(detailsOf(run)).not.toContain('lead');
  });

  test('warn of a winner that lost money', () => {
    expect(verdictOn([-0.6, -0.3]).details.join()).toContain('Even s1 earned less than the risk-free rate');
  });

  test('warn of smoothed returns only', () => {
    const [smoothed] = simulateReturns(new Random('smooth'), 300, [0.1], { autocorrelation: 0.5 });
    expect(detailsOf(runOfReturns([benchmark, smoothed]))).toContain('The returns of s1 are autocorrelated');
    expect(detailsOf(runOfReturns([benchmark, good]))).not.toContain('autocorrelated');
  });
});

test.each([
  [{ significance: 0.95 }, 'such as 0.05'],
  [{ periods: [{ name: 'crisis', from: '2009-01-01', to: '2008-01-01' }] }, 'must not be before'],
  [{ periods: [{ name: 'crisis', from: '15/09/2008' }] }, 'written as yyyy-MM-dd, such as 2003-01-31'],
  [{ resample: 999 }, 'resample'],
])('the options %j are refused', (options, message) => {
  expect(() => evaluateReturns([[0.1]], options)).toThrow(message);
});

test('any returns give an evaluation that is plain JSON, with no NaN', () => {
  const awkward = fc.constantFrom(0, 0, 0.01, -0.01, 1e-17, -1, -3, 50);
  const ordinary = fc.integer({ min: -100, max: 100 }).map((n) => n / 1000);
  const seriesOf = (length) =>
    fc.oneof(
      ...[awkward, ordinary, fc.constantFrom(0, 0, 0, 0, 0, 0.01)].map((value) =>
        fc.array(value, { minLength: length, maxLength: length }),
      ),
      awkward.map((value) => new Array(length).fill(value)),
    );
  const runs = fc
    .constantFrom(0, 1, 2, 3, 23, 24, 60)
    .chain((length) => fc.array(seriesOf(length), { minLength: 1, maxLength: 4 }));
  const property = fc.property(runs, fc.boolean(), (series, trading) => {
    const canTrade = trading && series.flat().every((value) => value > -1);
    const run = canTrade
      ? tradedRun(...series.map((returns) => [returns, { turnover: 0.1, bps: 10, flows: [0, 5] }]))
      : runOfReturns(series);
    const evaluation = evaluate(run, { resamples: 499 });
    expect(JSON.parse(JSON.stringify(evaluation))).toStrictEqual(evaluation);
    expect(JSON.stringify(evaluation.verdict)).not.toMatch(/NaN|undefined|null|Infinity/);
  });
  fc.assert(property, { seed: 7, numRuns: 400 });
});
