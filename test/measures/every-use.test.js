// Every measure, in every use, on awkward windows. A measure that is listed in `all.ts` is tested here.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { windowOf } from '../../src/estimate/index.js';
import { defineMeasure, riskTerm, valueOf } from '../../src/index.js';
import { Random } from '../../src/math/index.js';
import { MEASURES } from '../../src/measures/index.js';
import { allocate, farthest, sum } from '../strategies/support.js';
import { ellipsoid, leastOverWeights } from './ellipsoid.js';

/** The 3-norm of the losses above 0, as a user would write it. */
const own = defineMeasure({
  name: "a user's own",
  ofLosses(losses, probabilities) {
    const value = Math.cbrt(sum(losses.map((loss, t) => probabilities[t] * Math.max(0, loss) ** 3)));
    return { value, slopes: losses.map((loss, t) => (loss > 0 ? probabilities[t] * (loss / value) ** 2 : 0)) };
  },
});

const CASES = {
  plain: { rows: 24 },
  shorts: { rows: 24, minWeight: -0.5 },
  ties: { rows: 24, step: 0.02 },
  probabilities: { rows: 24, halfLife: 8 },
  'more assets than rows': { rows: 4, assets: 5, maxWeight: 0.4 },
  'all of these': { rows: 4, assets: 5, minWeight: -0.1, maxWeight: 0.4, step: 0.01, halfLife: 3 },
};
const SEEDS = [1, 2];
const RISK_FREE = 0.001;
const AVERSION = 0.4;

function problemOf(measure, { rows, assets = 4, step, halfLife, minWeight = 0, maxWeight = 1 }, seed) {
  const random = new Random('every use', measure.name, seed);
  const returns = Array.from({ length: rows }, (_, t) => {
    const market = (t % 2 ? 0.04 : -0.03) * (0.5 + random.uniform());
    const row = Array.from({ length: assets }, () => 0.004 + market + 0.02 * random.normal());
    return step ? row.map((value) => step * Math.round(value / step)) : row;
  });
  const window = windowOf({ returns }, { scenarioHalfLife: halfLife });
  expect(window.probabilities === undefined).toBe(!halfLife);
  const others = { confidence: 0.7, threshold: 0.005 };
  const params = Object.entries(seed === 1 ? {} : others).filter(([key]) => key in (measure.params ?? {}));
  const risk = { measure: measure === own ? own : measure.name, ...Object.fromEntries(params) };
  const term = riskTerm(window, risk);
  const [{ piece }] = term.parts;
  const oracle = piece.oracle();
  const at = (x) => {
    const slope = new Float64Array(assets);
    return { rho: oracle.evaluate(Float64Array.from(x), slope), slope, mean: sum(x.map((w, j) => w * window.mean[j])) };
  };
  const least = (ask) => leastOverWeights(assets, minWeight, maxWeight, (x) => ask(at(x)));
  const bounds = { minWeight, maxWeight };
  const ours = async (use, given, constraints) =>
    at(await allocate(use, window, given, { ...bounds, ...constraints }, { riskFree: RISK_FREE }));
  return { window, risk, term, random, size: piece.size, at, least, ours };
}

/** Each compares our answer with that of the ellipsoid method, and tells whether there was one. */
const USES = {
  async 'min-risk'({ risk, least, ours, size }) {
    const { rho } = await ours('mean-risk', risk);
    expect(rho / size).toBeCloseTo(least(({ rho, slope }) => ({ value: rho, cut: slope })) / size, 6);
    return true;
  },

  async 'max-utility'({ window, risk, least, ours }) {
    const utility = ({ rho, slope, mean }) => ({
      value: AVERSION * rho - mean,
      cut: slope.map((part, j) => AVERSION * part - window.mean[j]),
    });
    const answer = await ours('mean-risk', { ...risk, objective: 'max-utility', riskAversion: AVERSION });
    expect(utility(answer).value).toBeCloseTo(least(utility), 8);
    return true;
  },

  async 'max-ratio'({ window, risk, least, ours }) {
    // The risk for each unit of reward is quasi-convex where the reward is positive.
    const inverse = least(({ rho, slope, mean }) => {
      const value = mean > RISK_FREE ? rho / (mean - RISK_FREE) : undefined;
      return {
        value,
        cut: slope.map((part, j) =>
          value === undefined ? -window.mean[j] : part - Math.max(0, value) * window.mean[j],
        ),
      };
    });
    const answer = ours('mean-risk', { ...risk, objective: 'max-ratio' });
    if (inverse === Infinity || inverse < 1e-7) {
      await expect(answer).rejects.toMatchObject({ code: inverse === Infinity ? 'NO_REWARD' : 'NO_RISK' });
      return false;
    }
    const { rho, mean } = await answer;
    expect(rho / (mean - RISK_FREE) / inverse).toBeCloseTo(1, 6);
    return true;
  },

  async riskLimits({ window, risk, least, ours, size }) {
    const [safest, boldest] = [await ours('mean-risk', risk), await ours('max-return')];
    if (boldest.rho - safest.rho < 1e-3 * size) return false;
    const max = (safest.rho + boldest.rho) / 2;
    const { rho, mean } = await ours('max-return', undefined, { riskLimits: [{ ...risk, max }] });
    expect(rho).toBeLessThan(max + 1e-8 * size);
    const loss = window.mean.map((part) => -part);
    expect(-mean).toBeCloseTo(
      least((x) => (x.rho > max ? { cut: x.slope } : { value: -x.mean, cut: loss })),
      8,
    );
    return true;
  },

  async 'risk-parity'({ window, risk, at, size }) {
    if (risk.threshold) return false;
    const n = window.assets.length;
    const answer = allocate('risk-parity', window, risk);
    if (leastOverWeights(n, 0, 1, (x) => ({ value: at(x).rho, cut: at(x).slope })) < 1e-7 * size) {
      await expect(answer).rejects.toMatchObject({ code: 'NO_RISK_PARITY' });
      return false;
    }
    const { x: y } = ellipsoid(n, 1e3, (y) => {
      const outside = y.findIndex((value) => value <= 0);
      if (outside >= 0) return { cut: y.map((_, j) => -Number(j === outside)) };
      const { rho, slope } = at(y);
      return {
        value: rho / size - sum(y.map(Math.log)) / n,
        cut: slope.map((part, j) => part / size - 1 / (n * y[j])),
      };
    });
    expect(
      farthest(
        await answer,
        y.map((value) => value / sum(y)),
      ),
    ).toBeLessThan(1e-5);
    return true;
  },
};

describe.each([...MEASURES, own])('$name', (measure) => {
  const problems = Object.entries(CASES).flatMap(([name, given]) =>
    SEEDS.map((seed) => [`${name}, seed ${seed}`, () => problemOf(measure, given, seed)]),
  );

  it('has the slopes that finite differences give', () => {
    for (const [name, make] of problems) {
      const { window, term, random, size, at } = make();
      const x = window.assets.map(() => 0.25 + 0.5 * random.normal());
      const nudged = (j, by) => valueOf(term, x.with(j, x[j] + by));
      const differences = x.map((_, j) => (nudged(j, 1e-6) - nudged(j, -1e-6)) / 2e-6);
      expect(farthest(differences, at(x).slope) / size, name).toBeLessThan(1e-7);
    }
  });

  it.each(Object.entries(USES))('has the optimum of the ellipsoid method in %s', async (_, compare) => {
    let answered = 0;
    for (const [name, make] of problems) {
      answered += await compare(make()).catch((error) => {
        throw Object.assign(error, { message: `${name}: ${error.message}` });
      });
    }
    expect(answered).toBeGreaterThanOrEqual(4);
  });
});

it('covers every file that defines a measure', () => {
  const folder = new URL('../../src/measures/', import.meta.url);
  const defines = (file) => file.endsWith('.ts') && /export default/.test(readFileSync(new URL(file, folder), 'utf8'));
  expect(MEASURES.map(({ name }) => `${name}.ts`).sort()).toEqual(readdirSync(folder).filter(defines).sort());
});
