// What strategies are compared with: 1/n, unless the study names another benchmark.
import { RollingWindows } from '../../backtest/index.js';
import { suggest, type Warning } from '../../common/index.js';
import {
  datasetOf,
  dayNumber,
  loadBenchmark,
  nameKey,
  type BenchmarkSeries,
  type Dataset,
  type History,
  type LoadedMarket,
} from '../../data/index.js';
import { selects } from '../../select/index.js';
import type { StudyDocument } from '../document/document.js';
import { builtInPlugin } from '../schema/plugin.js';
import type { ParsedStudy } from '../schema/schema.js';
import type { Plan, PlannedStrategy, StrategyConfig } from './plan.js';
import { mergeRules } from './rules.js';

const use = 'equal-weight';

const isSame = (a: unknown, b: unknown): boolean =>
  typeof a === 'object' && typeof b === 'object' && a !== null && b !== null
    ? Object.keys({ ...a, ...b }).every((key) => isSame(Reflect.get(a, key), Reflect.get(b, key)))
    : a === b;

const NO_SELECTION = { select: undefined, unselected: undefined, safeAsset: undefined };

/** Of those that the study lists and that select nothing, the first that keeps the study's own rules, or else the first. */
export function findEqualWeight(configs: readonly StrategyConfig[], study: ParsedStudy): StrategyConfig | undefined {
  const listed = configs.filter(
    ({ plugin, rules }) => plugin?.source.kind === 'built-in' && plugin.source.name === use && !selects(rules),
  );
  const common = { ...mergeRules(study, {}), ...NO_SELECTION };
  return listed.find(({ rules }) => isSame({ ...rules, ...NO_SELECTION }, common)) ?? listed.at(0);
}

/** A 1/n that trades or pays otherwise than the rest is no like-for-like benchmark, and the user did not name it as one. */
export function baselineWarnings({ name, rules }: StrategyConfig, study: ParsedStudy): Warning[] {
  const common = mergeRules(study, {});
  const paid = { ...rules, costs: { ...rules.costs, amortize: common.costs?.amortize } };
  const own = (['rebalance', 'costs', 'cash'] as const).filter((key) => !isSame(paid[key], common[key]));
  if (own.length === 0 || study.benchmark !== undefined) return [];
  const cure = `List a plain ${use} too, or name this one as the benchmark.`;
  const message = `The benchmark is ${name}, which has its own ${own.join(' and ')}. ${cure}`;
  return [{ code: 'BENCHMARK_HAS_OWN_RULES', message, strategy: name }];
}

/** For a study that lists none: 1/n under the study's rules, but not its selection, constraints or `amortize`. It estimates only what a volatility target needs. */
export function implicitEqualWeight(study: ParsedStudy, taken: readonly StrategyConfig[]): StrategyConfig {
  let name = use;
  while (taken.some((other) => other.name === name)) name += ' (1/n)';
  const { covariance, halfLife } = study.estimator ?? {};
  const estimator = study.cash?.volatilityTarget === undefined ? {} : { covariance, halfLife };
  const rules = {
    ...mergeRules(study, {}),
    ...NO_SELECTION,
    estimator,
    constraints: {},
    costs: { ...study.costs, amortize: undefined },
  };
  const plugin = builtInPlugin(use);
  return { name, use, params: {}, listed: false, plugin, givenParams: {}, rules, pathOf: (...keys) => keys };
}

/** Undefined where the benchmark is a strategy. */
export async function loadBenchmarkSeries(
  { benchmark, currency }: Pick<ParsedStudy, 'benchmark' | 'currency'>,
  { market: { assets, returns } }: History,
  loaded: LoadedMarket,
  document: StudyDocument,
  firstRow: number,
): Promise<BenchmarkSeries | undefined> {
  if (typeof benchmark !== 'object') return undefined;
  const series = await loadBenchmark(benchmark, loaded, document.files, firstRow);
  const isIts = (asset: string) => benchmark.file === undefined && nameKey(asset) === nameKey(benchmark.column ?? '');
  if (!Object.keys(currency?.assets ?? {}).some(isIts)) return series;
  // A column that is also an asset in another currency is converted like it.
  const j = assets.findIndex(isIts);
  const converted = (t: number) => returns[t * assets.length + j];
  return { ...series, returns: series.returns.map((own, t) => (Number.isNaN(converted(t)) ? own : converted(t))) };
}

/** The one that the study names, if it does. */
export async function findBenchmark(
  { study, strategies, dataset, firstRow, document }: Plan,
  loaded: LoadedMarket,
): Promise<{ name?: string; series?: BenchmarkSeries }> {
  const names = strategies.map(({ name }) => name);
  const series = await loadBenchmarkSeries(study, dataset.history, loaded, document, firstRow);
  if (series) {
    if (!names.includes(series.name)) return { name: series.name, series };
    throw document.refusal(['benchmark'], `is called "${series.name}", like a strategy. Set benchmark.name.`);
  }
  const { benchmark } = study;
  if (typeof benchmark !== 'string') return {};
  if (names.includes(benchmark)) return { name: benchmark };
  const cure = `${suggest(benchmark, names)} For a series write { column: ... } or { file: ... }.`;
  throw document.refusal(['benchmark'], `is "${benchmark}", which is not the name of one of the strategies. ${cure}`);
}

export const tracksBenchmark = ({ plugin, settings }: PlannedStrategy): boolean =>
  plugin?.tracksBenchmark === true || typeof settings.constraints.maxTrackingError === 'number';

/** The dataset with the benchmark's returns, if a strategy tracks them. They must cover its first window. */
export function withTrackedSeries(
  { strategies, dataset, firstRow, document }: Plan,
  series?: BenchmarkSeries,
): Dataset {
  const trackers = strategies.filter(tracksBenchmark);
  if (!series || trackers.length === 0) return dataset;
  const { dates } = dataset.history.market;
  const missing = series.returns.findLastIndex(Number.isNaN);
  for (const { name, settings } of trackers) {
    const first = new RollingWindows(dataset.history, settings.window, settings.estimator).span(firstRow).firstRow;
    if (missing < first) continue;
    const problem = `has no return for the period to ${dates[missing]}, but the tracking error of ${name} needs them from ${dates[first]}, where its first window begins`;
    const cure = `Give a longer benchmark, or set data.from to ${dates[missing]}.`;
    throw document.refusal(['benchmark'], `${problem}. ${cure}`, 'SHORT_BENCHMARK');
  }
  return datasetOf(withBenchmark(dataset.history, series));
}

export function withBenchmark(history: History, series?: BenchmarkSeries): History {
  if (!series) return history;
  const days = Float64Array.from(history.market.dates, dayNumber);
  return { ...history, benchmark: { kind: 'returns', columns: [series.name], days, values: series.returns, delay: 0 } };
}
