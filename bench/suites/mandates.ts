import { contextFactory } from '../../src/analysis/index.js';
import { dataSchema, loadMarket } from '../../src/data/index.js';
import { WindowSource, type Window } from '../../src/estimate/index.js';
import { median } from '../../src/math/index.js';
import { MEASURES, riskTerm } from '../../src/measures/index.js';
import { diskFiles, packagePath } from '../../src/node/index.js';
import { isProved, limitsFor, type Constraints } from '../../src/optimize/index.js';
import { trackingError } from '../../src/terms/index.js';
import { atMostTimes, formatRatio, formatTime, type Finding } from '../measure.js';
import { PERCENT, Textbook } from '../textbook.js';

type MeasureName = (typeof MEASURES)[number]['name'];

const STUDY: Constraints = { maxWeight: 0.2, minReturn: 'equal-weight' };
/** A walk starts a new optimiser this often. */
const BLOCK = 64;

/** Each decision of a walk that minimises a measure, with the least of its times in several walks. */
function walk(windows: readonly Window[], measure: MeasureName | 'track', constraints: Constraints, repeats: number) {
  const times = windows.map(() => Infinity);
  const once = () => {
    let contextFor = contextFactory();
    return windows.map((window, k) => {
      if (k % BLOCK === 0) contextFor = contextFactory();
      const started = performance.now();
      const solution = contextFor(window, constraints).optimize({
        minimize: measure === 'track' ? trackingError(window, 52) : riskTerm(window, { measure }),
      });
      times[k] = Math.min(times[k], performance.now() - started);
      return solution;
    });
  };
  for (let repeat = 1; repeat < repeats; repeat++) once();
  return { solutions: once(), mean: times.reduce((total, ms) => total + ms) / times.length, median: median(times) };
}

function* measures(windows: readonly Window[]): Iterable<Finding> {
  for (const { name } of MEASURES)
    yield { work: `${name}, 20 assets, 100 rows`, ours: formatTime(walk(windows, name, STUDY, 5).mean) };
}

function* holdings(all: readonly Window[]): Iterable<Finding> {
  for (const measure of ['variance', 'cvar', 'mad', 'track'] as const) {
    const windows = measure === 'track' ? all.filter((_, k) => k % 10 === 0) : all;
    const [few, free] = [walk(windows, measure, { maxAssets: 8 }, 2), walk(windows, measure, {}, 5)];
    const proved = few.solutions.filter(({ gap }) => isProved(gap)).length;
    const work = `${measure}, at most 8 of 30 holdings: the median, with ${proved} of ${windows.length} proved`;
    const finding = atMostTimes(200, work, few.median, free.median, 'any number');
    yield { ...finding, met: finding.met && proved === windows.length };
  }
}

/** `highs` solves no mixed-integer quadratic program, so the comparison is on CVaR. */
function againstHighs(windows: readonly Window[]): Finding {
  const ours = walk(windows, 'cvar', { maxAssets: 8 }, 2);
  const theirs = windows.map((window, k) => {
    const book = new Textbook(limitsFor({}, window));
    book.holdAtMost(8);
    const { objective, ms } = book.minimize(book.cvar(book.returnsOf(window), 0.05));
    if (!(Math.abs(objective / PERCENT - ours.solutions[k].objective) < 1e-7))
      throw new Error(`Window ${k}: ${ours.solutions[k].objective}, but highs has ${objective / PERCENT}.`);
    return ms;
  });
  return {
    work: 'cvar, at most 8 of 30 holdings: the median, on windows ten weeks apart',
    ours: formatTime(ours.median),
    baseline: `${formatTime(median(theirs))}, the mixed-integer LP on highs`,
    ratio: `${formatRatio(median(theirs) / ours.median)} faster`,
  };
}

export default async function* mandates(): AsyncIterable<Finding> {
  const data = dataSchema.parse({ file: 'data/dow30.csv', frequency: 'weekly' });
  const source = new WindowSource((await loadMarket(data, diskFiles(packagePath('.')))).market);
  const windowsOf = (assets: number) =>
    Array.from({ length: 400 }, (_, k) => source.at(99 + k, 100, [...Array(assets).keys()]));
  yield* measures(windowsOf(20));
  const wide = windowsOf(30);
  yield* holdings(wide);
  yield againstHighs(wide.filter((_, k) => k % 10 === 0));
}
