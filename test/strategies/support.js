import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { contextFactory } from '../../src/analysis/index.js';
import { dataSchema, loadMarket } from '../../src/data/index.js';
import { WindowSource } from '../../src/estimate/index.js';
import { Random } from '../../src/math/index.js';
import { diskFiles } from '../../src/node/index.js';
import { trackingError } from '../../src/terms/index.js';

const root = new URL('../../', import.meta.url);

export const plugins = {};
for (const file of readdirSync(new URL('strategies', root)).filter((file) => file !== 'index.ts')) {
  const name = file.replace(/\.ts$/, '');
  plugins[name] = (await import(`../../strategies/${name}.ts`)).default;
}

export const { market } = await loadMarket(
  dataSchema.parse({ file: 'data/dow30.csv', frequency: 'weekly' }),
  diskFiles(fileURLToPath(root)),
);

/** A weekly window on the first `assets` stocks of the bundled data. */
export const dowWindow = ({ lastRow = 299, length = 100, assets = 10, estimator } = {}) =>
  new WindowSource(market, estimator).at(lastRow, length, [...Array(assets).keys()]);

/** The weights of one decision. `context` replaces parts of what the strategy is handed. */
export async function allocate(name, window, params = {}, constraints = {}, context = {}) {
  const plugin = plugins[name];
  const answer = await plugin.allocate(
    { ...contextFactory(undefined, undefined, trackingError(window, 52))(window, constraints), ...context },
    plugin.params?.parse(params),
  );
  return answer === 'hold' ? answer : [...(answer.weights ?? answer)];
}

// The measures again, written plainly from their definitions.
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const average = (values) => sum(values) / values.length;
export const returnsOf = (window, x) =>
  window.dates.map((_, t) => sum(x.map((weight, j) => weight * window.returns[t * x.length + j])));
export const meanOf = (window, x) => average(returnsOf(window, x));

export function deviationsOf(window, x) {
  const mean = meanOf(window, x);
  return returnsOf(window, x).map((value) => value - mean);
}

export const varianceOf = (window, x) => sum(deviationsOf(window, x).map((d) => d * d)) / (window.length - 1);
export const stdevOf = (window, x) => Math.sqrt(varianceOf(window, x));

export function skewnessOf(window, x) {
  const deviations = deviationsOf(window, x);
  return average(deviations.map((d) => d ** 3)) / average(deviations.map((d) => d ** 2)) ** 1.5;
}

/** Rockafellar and Uryasev's minimum, which one of the losses attains. */
export const tailMean = (losses, confidence) =>
  Math.min(
    ...losses.map((alpha) => alpha + average(losses.map((loss) => Math.max(0, loss - alpha))) / (1 - confidence)),
  );

export const cvarOf = (window, x, confidence) =>
  tailMean(
    returnsOf(window, x).map((value) => -value),
    confidence,
  );

export const near = (values, digits) => [...values].map((value) => expect.closeTo(value, digits));
export const farthest = (a, b) => Math.max(...a.map((value, j) => Math.abs(value - b[j])));

/** No step from `x` towards a single asset or a random portfolio, within weights from `lowest` up, lowers the objective. */
export function expectLeast(objective, x, lowest = 0) {
  const random = new Random('steps');
  const least = objective(x);
  const corners = x.map((_, i) => x.map((_, j) => Number(i === j)));
  const mixes = Array.from({ length: 40 }, () => x.map((weight) => (weight - lowest + 1e-9) * random.uniform()));
  for (const scores of [...corners, ...mixes]) {
    const target = scores.map((score) => lowest + ((1 - lowest * x.length) * score) / sum(scores));
    for (const step of [1e-3, 0.1]) {
      const moved = x.map((weight, j) => weight + step * (target[j] - weight));
      expect(objective(moved)).toBeGreaterThanOrEqual(least - 1e-8 * Math.abs(least));
    }
  }
}
