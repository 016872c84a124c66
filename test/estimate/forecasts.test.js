// Each estimator against its textbook form, written out with a matrix library.
import { join } from 'node:path';
import { EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { runStudy, windowOf } from '../../src/index.js';
import { Random } from '../../src/math/index.js';
import { expectClose, walk } from '../backtest/support.js';
import { folderWith, numbersOf, randomData } from '../helpers.js';

const [T, n] = [30, 5];
const data = randomData(7, T + 1, n);
// One pair is far more alike than the others.
for (const returns of data.returns) returns[1] = 0.8 * returns[0] + 0.2 * returns[1];
const R = new Matrix(data.returns.slice(0, T));
const m = Matrix.columnVector(R.mean('column'));
const E = R.clone().center('column');
const scatter = E.transpose().mmul(E);
const Q = Matrix.div(scatter, T - 1);
const range = (count) => [...Array(count).keys()];
const sum = (values) => values.reduce((total, value) => total + value, 0);
const matches = (actual, matrix) => expectClose(actual, matrix.to1DArray(), 13);

/** The window of the first decision. */
async function estimated(estimator, study = {}) {
  let seen;
  const spy = {
    name: 'spy',
    allocate: ({ window }) => ((seen ??= { ...window, mean: window.mean, covariance: window.covariance }), 'hold'),
  };
  const { rebalances, result } = await walk({ data, window: T, estimator, ...study }, spy);
  return { ...seen, reason: rebalances[0].reason, codes: result.warnings.map(({ code }) => code) };
}
const row = (values) => ({ dates: [data.dates[0]], assets: data.assets, values: [values] });

test('constant-correlation', async () => {
  const S = Matrix.div(scatter, T);
  const pairs = range(n).flatMap((i) => range(n).flatMap((j) => (i === j ? [] : [[i, j]])));
  const product = (i, j) => Math.sqrt(S.get(i, i) * S.get(j, j));
  const rho = sum(pairs.map(([i, j]) => S.get(i, j) / product(i, j))) / pairs.length;
  const F = S.clone();
  for (const [i, j] of pairs) F.set(i, j, rho * product(i, j));
  const u = (t, i, j) => E.get(t, i) * E.get(t, j) - S.get(i, j);
  const over = (term) => sum(range(T).map(term)) / T;
  const noise = pairs.map(
    ([i, j]) =>
      over((t) => u(t, i, j) ** 2) - rho * over((t) => u(t, i, i) * u(t, i, j)) * Math.sqrt(S.get(j, j) / S.get(i, i)),
  );
  const s = sum(noise) / (T * Matrix.sub(F, S).norm() ** 2);
  expect(s).toBeGreaterThan(0);
  expect(s).toBeLessThan(1);
  matches((await estimated({ covariance: 'constant-correlation' })).covariance, S.mul(1 - s).add(F.mul(s)));
});

test('denoised', async () => {
  const rescaled = (M, variances) => {
    const D = Matrix.diag(M.diag().map((entry, j) => Math.sqrt(variances[j] / entry)));
    return D.mmul(M).mmul(D);
  };
  const { realEigenvalues: values, eigenvectorMatrix: V } = new EigenvalueDecomposition(rescaled(Q, Array(n).fill(1)), {
    assumeSymmetric: true,
  });
  const small = values.filter((value) => value < (1 + Math.sqrt(n / T)) ** 2);
  expect(small.length).toBe(n - 1);
  const flat = Matrix.diag(values.map((value) => (small.includes(value) ? sum(small) / small.length : value)));
  matches(
    (await estimated({ covariance: 'denoised' })).covariance,
    rescaled(V.mmul(flat).mmul(V.transpose()), Q.diag()),
  );
});

test.each(['denoised', 'constant-correlation'])('%s gives an asset that never moves no risk', (covariance) => {
  const window = windowOf({ returns: data.returns.map((returns) => [0.001, ...returns]) }, { covariance });
  expect([...window.covariance.slice(0, n + 1)]).toEqual(Array(n + 1).fill(0));
  expect(window.covariance.every(Number.isFinite)).toBe(true);
});

test('a factor model leaves out RF, a repeated factor and the rows that are not yet known', async () => {
  const random = new Random(1);
  const X = data.dates.map((_, t) => [1, 0.5 * data.returns[t][0] + 0.01 * random.normal(), 0.01 * random.normal()]);
  const values = {
    Market: X.map((x) => x[1]),
    Size: X.map((x) => x[2]),
    Twice: X.map((x) => 2 * x[2]),
    RF: X.map((_, t) => t / 1e4),
  };
  const series = { f: { dates: data.dates, values, kind: 'returns', delay: 8 } };
  const [x, y] = [X, data.returns].map((rows) => new Matrix(rows.slice(0, T - 2)));
  const fitted = x
    .mmul(inverse(x.transpose().mmul(x)))
    .mmul(x.transpose())
    .mmul(y);
  const explained = fitted.clone().center('column');
  const expected = explained
    .transpose()
    .mmul(explained)
    .div(T - 3)
    .add(Matrix.diag(Matrix.sub(y, fitted).variance('column')));
  matches((await estimated({ covariance: { factors: 'f' } }, { series })).covariance, expected);
});

test("a factor model compounds the factors to the window's frequency", async () => {
  const long = randomData(2, 80, 2);
  const series = { f: { dates: long.dates, values: { A0: long.returns.map(([first]) => first) }, kind: 'returns' } };
  const study = { data: long, series, window: { length: 12, frequency: 'monthly' } };
  // With one of two assets as the factor, the model is the sample covariance.
  expectClose(
    (await estimated({ covariance: { factors: 'f' } }, study)).covariance,
    [...(await estimated({}, study)).covariance],
    13,
  );
});

test('bayes-stein, which fails on a singular covariance', async () => {
  const [ones, P] = [Matrix.ones(n, 1), inverse(Q)];
  const form = (a, b) => a.transpose().mmul(P).mmul(b).get(0, 0);
  const g = form(ones, m) / form(ones, ones);
  const s = (n + 2) / (n + 2 + T * form(Matrix.sub(m, g), Matrix.sub(m, g)));
  matches((await estimated({ mean: 'bayes-stein' })).mean, Matrix.mul(m, 1 - s).add(s * g));
  const rules = { window: n, constraints: { minReturn: 'equal-weight' }, cash: { volatilityTarget: 0.05 } };
  expect((await estimated({ mean: 'bayes-stein' }, rules)).reason).toMatch(/singular/);
});

test('mean-variance holds the market under its equilibrium means', async () => {
  const study = {
    data,
    window: T,
    riskFree: 0.04,
    series: { caps: row([1, 2, 3, 4, null]) },
    estimator: { mean: { equilibrium: 'caps', riskAversion: 6 } },
  };
  const { strategies } = await runStudy({
    ...study,
    strategies: [{ use: 'mean-variance', params: { riskAversion: 3 } }],
  });
  expectClose(strategies[0].rebalances[0].weights, [0.1, 0.2, 0.3, 0.4, 0], 6);
});

test('forecasts are per period or per year, decide who is eligible, and are doubted in a wrong unit', async () => {
  const series = { f: row([0.052, null, 0.104, 0, -0.052]) };
  const yearly = await estimated({ mean: { series: 'f', per: 'year' } }, { series, cashAsset: 'Cash' });
  expect(yearly.assets).toEqual(['A0', 'A2', 'A3', 'A4', 'Cash']);
  expectClose(yearly.mean, [0.001, 0.002, 0, -0.001, 0]);
  expect(yearly.codes).not.toContain('UNIT_SLIP');
  const { result } = await walk({ data, window: T, series, estimator: { mean: { series: 'f' } } }, 'mean-variance');
  expect(result.warnings.find(({ code }) => code === 'UNIT_SLIP').message).toMatch(
    /series.f.unit .* estimator.mean.per/,
  );
});

describe('views', () => {
  const from = data.dates[0];
  const views = [
    { weights: { A0: 1 }, return: 0.52, from },
    { weights: { A1: 1, A2: -1 }, return: -0.26, confidence: 0.8, from },
  ];
  const A = new Matrix([
    [1, 0, 0, 0, 0],
    [0, 1, -1, 0, 0],
  ]);

  test("give Black and Litterman's posterior, in its precision form", async () => {
    const risks = A.mmul(Q).mmul(A.transpose()).diag();
    const weighted = A.transpose().mmul(Matrix.diag([1 / risks[0], 4 / risks[1]]));
    const posterior = inverse(inverse(Q).add(weighted.mmul(A))).mmul(
      inverse(Q)
        .mmul(m)
        .add(weighted.mmul(Matrix.columnVector([0.01, -0.005]))),
    );
    const { mean, covariance, codes } = await estimated({ views });
    matches(mean, posterior);
    matches(covariance, Q);
    expect(codes).not.toContain('HINDSIGHT_VIEW');
  });

  test('count only between their dates, and while their assets are left', async () => {
    const today = data.dates[T - 1];
    const moved = async (keys, study) =>
      (await estimated({ views: [{ ...views[1], ...keys }] }, study)).mean[0] !== (await estimated({})).mean[0];
    expect(await moved({ from: today, to: today })).toBe(true);
    expect(await moved({ from: data.dates[T] })).toBe(false);
    expect(await moved({ to: data.dates[T - 2] })).toBe(false);
    expect(await moved({}, { select: [{ assets: ['A0', 'A1'] }] })).toBe(false);
  });

  test('may repeat but not contradict each other when they are certain', async () => {
    const certain = { ...views[0], confidence: 1 };
    expect((await estimated({ views: [certain, certain] })).mean[0]).toBeCloseTo(0.01, 14);
    expect((await estimated({ views: [certain, { ...certain, return: 0 }] })).reason).toMatch(/cannot all hold/);
  });

  test('are said to be hindsight, or to be out of reach of a strategy', async () => {
    const codes = async (estimator, use) =>
      (await walk({ data, window: T, estimator }, use)).result.warnings.map(({ code }) => code);
    expect(await codes({ views: [{ weights: { A0: 1 }, return: 0.1 }] }, 'mean-variance')).toEqual(['HINDSIGHT_VIEW']);
    expect(await codes({ views }, 'cvar')).toEqual(['MEANS_UNUSED']);
    expect(await codes({ views, scenarios: 'recentred' }, 'cvar')).toEqual([]);
  });

  test('pooled probabilities meet them, and are the prior tilted by their returns', async () => {
    const prior = (await estimated({ scenarioHalfLife: 10 })).probabilities;
    const { probabilities: p, returns, mean } = await estimated({ views, scenarios: 'pooled', scenarioHalfLife: 10 });
    matches(returns, R);
    const G = R.mmul(A.transpose());
    matches(
      Matrix.rowVector([...p])
        .mmul(G)
        .to1DArray(),
      A.mmul(Matrix.columnVector([...mean])),
    );
    // At the least relative entropy, ln(p/p⁰) is linear in the views' returns.
    const [X, y] = [G.addColumn(Array(T).fill(1)), Matrix.columnVector(range(T).map((t) => Math.log(p[t] / prior[t])))];
    expectClose(
      X.mmul(inverse(X.transpose().mmul(X)))
        .mmul(X.transpose())
        .mmul(y)
        .to1DArray(),
      y.to1DArray(),
      10,
    );
    expect(sum([...p])).toBeCloseTo(1, 14);
    const beyond = [{ ...views[0], return: 52 * 1.001 * R.maxColumn(0), confidence: 1 }];
    expect((await estimated({ views: beyond, scenarios: 'pooled' })).reason).toMatch(/No probabilities/);
  });

  test('recentred rows have their mean', async () => {
    const { returns, probabilities, mean, covariance } = await estimated({
      views,
      scenarios: 'recentred',
      scenarioHalfLife: 10,
    });
    matches(mean, Matrix.rowVector([...probabilities]).mmul(Matrix.from1DArray(T, n, returns)));
    matches(Matrix.from1DArray(T, n, returns).center('column').to1DArray(), E);
    matches(covariance, Q);
  });
});

test('filtered rows have the latest volatility', async () => {
  const decay = 2 ** (-1 / 8);
  const variances = E.getColumn(1).reduce(
    (all, e) => [...all, decay * all.at(-1) + (1 - decay) * e * e],
    [Q.get(1, 1)],
  );
  const { column } = await estimated({ scenarios: 'filtered', halfLife: 8 });
  expectClose(
    column(1),
    range(T).map((t) => m.get(1, 0) + E.get(t, 1) * Math.sqrt(variances[T] / variances[t])),
    13,
  );
});

describe("the user's estimator", () => {
  const own = (estimate) => ({ use: { name: 'own', estimate } });

  test('changes only what it returns, and cannot spoil the rest', async () => {
    const { mean, covariance, returns } = await estimated(
      own(async ({ window }) => (window.covariance.fill(9), window.returns.fill(9), { mean: range(n) })),
    );
    expect([...mean]).toEqual(range(n));
    matches(covariance, Q);
    matches(returns, R);
  });

  test.each([
    [() => undefined, /returned undefined/],
    [() => ({ means: range(n) }), /returned "means"/],
    [() => ({ mean: [1] }), /mean has 1 entries, but must be one flat list of 5/],
    [() => ({ mean: [1, 2, NaN, 4, 5] }), /NaN at 2/],
    [({ window }) => ({ covariance: window.covariance.map((value) => -value) }), /positive semidefinite/],
    [() => ({ probabilities: Array(T).fill(1) }), /sum to 30/],
    [() => Promise.reject(new Error('Closed.')), /The estimator own: Closed./],
  ])('fails the date with %s', async (estimate, reason) => {
    expect((await estimated(own(estimate))).reason).toMatch(reason);
  });

  test.each([undefined, 'monthly'])(
    'is asked once a date, however many strategies share it (frequency: %s)',
    async (frequency) => {
      const asked = [];
      const estimator = own(({ date }) => (asked.push(date), {}));
      const strategies = ['min-variance', { use: 'mean-variance', grid: { riskAversion: [1, 2] } }];
      const { dates } = await runStudy({
        data: randomData(1, 120, 3),
        window: { length: 10, frequency },
        estimator,
        strategies,
      });
      expect(asked).toEqual(dates.slice(0, -1));
    },
  );

  test('gives the same numbers from a file, on any number of workers, and is not reused once it changes', async () => {
    const estimate = ({ window }) => ({ mean: window.mean.map((mean) => mean / 2) });
    const source = (divisor) => `export default { name: 'own', estimate: ${estimate} };`.replace('/ 2', `/ ${divisor}`);
    const folder = folderWith({ 'half.js': source(2), 'third.js': source(3) });
    const study = (use) => ({ data, window: 10, estimator: { use }, strategies: ['mean-variance', 'max-sharpe'] });
    const db = join(folder, 'runs.db');
    const expected = numbersOf(await runStudy(study({ name: 'own', estimate })));
    for (const workers of [1, 2])
      expect(numbersOf(await runStudy(study(join(folder, 'half.js')), { workers, db, fresh: true }))).toBe(expected);
    expect(numbersOf(await runStudy(study(join(folder, 'third.js')), { db }))).not.toBe(expected);
  });

  test.each([
    [{ use: 'oas' }, /set covariance instead/],
    [{ use: 'STRATEGY' }, /exports no estimator/],
    [{ mean: 'shrunk' }, /must be one of .*\{ series: NAME \}/],
    [{ mean: { series: 'f' } }, /names the series "f"/],
    [{ covariance: { factors: 'caps' } }, /kind of the series caps/],
    [{ views: [{ weights: { A9: 1 }, return: 0.1 }] }, /views\[0\].weights names "A9"/],
  ])('%j is refused', async (estimator, message) => {
    if (estimator.use === 'STRATEGY')
      estimator = { use: join(folderWith({ 's.js': "export default { name: 's', allocate() {} };" }), 's.js') };
    await expect(estimated(estimator, { series: { caps: row(range(n)) } })).rejects.toThrow(message);
  });
});
