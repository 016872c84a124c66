import { readFileSync } from 'node:fs';
import { ageWeights, windowOf } from '../../src/estimate/index.js';
import { Random } from '../../src/math/index.js';
import { highs } from '../../src/node/index.js';
import { limitsFor, Optimizer } from '../../src/optimize/index.js';

export const solve = (problem, window, constraints = {}, held = undefined) =>
  new Optimizer('auto', highs).solve(problem, limitsFor(constraints, window, { held }));

/** The error that `work` throws. */
export function errorOf(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

export const distance = (a, b) => Math.max(...Array.from(a, (value, j) => Math.abs(value - b[j])));

const prices = readFileSync(new URL('../../data/dow30.csv', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .filter((_, day) => day % 5 === 0)
  .map((line) => line.split(',').slice(1).map(Number));

/** Five-day returns of the Dow Jones stocks, from week `first` on. */
export function dowWindow({ first = 0, length = 100, assets = 20, factor = 1 } = {}) {
  const row = (t) => prices[t].slice(0, assets).map((price, j) => factor * (prices[t + 1][j] / price - 1));
  return windowOf({ returns: Array.from({ length }, (_, t) => row(first + t)) });
}

/** What makes a window awkward. Each changes one row in place. */
const ODDITIES = {
  none: () => {},
  duplicates: (row) => (row[1] = row[0]),
  constant: (row) => (row[1] = 0.001),
  blend: (row) => (row[2] = (row[0] + row[1]) / 2),
  hedge: (row) => (row[1] = -row[0]),
  ties: (row) => row.forEach((value, j) => (row[j] = Math.round(value * 50) / 50)),
};

/** A small problem with awkward returns and constraints. About a quarter are infeasible. */
export function randomCase(seed) {
  const random = new Random('optimiser', seed);
  const pick = (...choices) => choices[random.integer(choices.length)];
  const [n, length] = [pick(3, 5, 8, 14), pick(4, 9, 20)];
  const oddity = pick(...Object.values(ODDITIES));
  const rows = Array.from({ length }, () => {
    const market = 0.003 + 0.02 * random.normal();
    const row = Array.from({ length: n }, () => market + 0.03 * random.normal());
    oddity(row);
    return row;
  });
  const window = windowOf({ assets: rows[0].map((_, j) => `A${j}`), returns: rows });
  const constraints = {
    minWeight: pick(0, 0, -0.1, -1, 0.5 / n),
    maxWeight: pick(1, 1, 1, 2 / n, 1.2 / n, 1 / n),
    groups: pick(null, null, { pair: { assets: ['A0', 'A2'], min: 0.2, max: pick(0.2, 0.7) } }),
    maxLeverage: pick(null, null, 1, 1.5),
    minReturn: pick(null, null, 'equal-weight', 0.01),
    targetReturn: pick(null, null, null, null, 'equal-weight'),
    maxTurnover: pick(null, null, null, 0.05, 0.4),
    turnoverPenalty: pick(null, null, 0.002),
  };
  const amounts = Float64Array.from(rows[0], (_, j) => (j === 0 ? 1 : pick(0, 1, random.uniform())));
  const total = amounts.reduce((a, b) => a + b) / pick(1, 1, 0.9);
  const held = amounts.map((amount) => amount / total);
  const aged = { length, returns: window.returns, probabilities: ageWeights(length, 5) };
  return { window, aged, limits: limitsFor(constraints, window, { held }) };
}
