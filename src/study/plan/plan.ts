import { basename, extname } from 'node:path';
import type { MetaStrategy, Settings, WindowRule } from '../../backtest/index.js';
import type { Warning } from '../../common/index.js';
import { warningsFor, type BenchmarkSeries, type LoadedMarket } from '../../data/index.js';
import type { Dataset } from '../../run/index.js';
import type { StudyDocument } from '../document/document.js';
import { validate } from '../document/validate.js';
import { studySchema, type ParsedStudy } from '../schema/schema.js';
import { baselineWarnings, findBenchmark, findEqualWeight, implicitEqualWeight } from './benchmark.js';
import { checkStrategies } from './checks.js';
import { loadDataset, loadStudyMarket } from './dataset.js';
import { resolveMetaStrategy } from './meta-strategies.js';
import { configureStrategies, type StrategyConfig } from './strategies.js';
import { timelineOf } from './timeline.js';
import { checkTiming } from './timing.js';
import { unitWarnings } from './unit-warnings.js';
import { drawUniverses, type Draws } from './universes.js';

/** One strategy of a study, ready to walk. It has a `plugin` or else is `following` others. */
export interface PlannedStrategy extends StrategyConfig {
  readonly settings: Settings;
  readonly meta?: MetaStrategy;
}

/** A study that has been read and checked whole. Nothing has been computed or written yet. */
export interface Plan {
  readonly title: string;
  readonly study: ParsedStudy;
  readonly document: StudyDocument;
  readonly dataset: Dataset;
  readonly firstRow: number;
  readonly strategies: readonly PlannedStrategy[];
  /** The name of a member, or of the `series`. */
  readonly benchmark: string;
  readonly series?: BenchmarkSeries;
  readonly universes?: Draws;
  readonly lastPrices?: Float64Array;
  readonly notices: readonly string[];
  readonly warnings: readonly Warning[];
}

/** To `allocate` needs no period after the first window, no benchmark and no other universes. */
export async function planStudy(document: StudyDocument, purpose: 'test' | 'allocate' = 'test'): Promise<Plan> {
  const isTest = purpose === 'test';
  const study = validate(studySchema, document.contents, (path) => document.place(path));
  const candidates = await configureStrategies(study, document);
  const listedBaseline = findEqualWeight(candidates, study);
  const baseline = listedBaseline ?? (await implicitEqualWeight(study, candidates));
  if (isTest && !listedBaseline) candidates.push(baseline);

  const followings = candidates.map(({ plugin }, i) =>
    plugin ? undefined : resolveMetaStrategy(i, candidates, study, document),
  );

  const loaded = await loadStudyMarket(study, document);
  const { firstRow, windows } = timelineOf(candidates, study.start, loaded.market, Number(isTest), document);
  const { detected, warnings, ...dataset } = await loadDataset(study, loaded, firstRow, document);

  const members = candidates.map((candidate, i): PlannedStrategy => ({
    ...candidate,
    meta: followings[i],
    settings: settingsOf(candidate, windows[i], firstRow, study),
  }));
  await checkStrategies(members, dataset.history, document);

  const { file } = document;
  const lastRow = loaded.market.dates.length - 1;
  const dataWarnings = isTest ? warningsFor(loaded, lastRow, lastRow - firstRow) : loaded.warnings;
  const plan: Plan = {
    title: study.title ?? (file === undefined ? 'Study' : basename(file, extname(file))),
    study,
    document,
    dataset,
    firstRow,
    strategies: members,
    benchmark: baseline.name,
    lastPrices: loaded.lastPrices,
    notices: [...loaded.detected, ...detected],
    warnings: [...dataWarnings, ...warnings, ...unitWarnings(study, members, dataset.history)],
  };
  return isTest ? forTesting(plan, baseline, loaded) : plan;
}

async function forTesting(plan: Plan, baseline: StrategyConfig, loaded: LoadedMarket): Promise<Plan> {
  const { study, document, strategies: members, firstRow } = plan;
  const { history } = plan.dataset;
  checkTiming(members, study, loaded.market, document);
  const { name: benchmark = baseline.name, series } = await findBenchmark(study, members, loaded, firstRow, document);
  const universes = study.universes && drawUniverses(study.universes, history, members, baseline.name, document);
  const warnings = [
    ...plan.warnings,
    ...(series?.warnings ?? []),
    ...(universes?.warnings ?? []),
    ...baselineWarnings(baseline, study),
  ];
  return { ...plan, benchmark, series, universes, warnings, notices: [...plan.notices, ...(series?.detected ?? [])] };
}

function settingsOf(
  { rules, plugin }: StrategyConfig,
  window: WindowRule,
  firstRow: number,
  study: ParsedStudy,
): Settings {
  const { estimator = {}, constraints = {}, rebalance = {}, costs = {}, cash = {}, onFailure = 'hold' } = rules;
  const { flows, initialWealth, solver } = study;
  const common = { firstRow, window, estimator, rebalance, costs, flows, initialWealth, onFailure, solver };
  return plugin ? { ...common, constraints, cash } : { ...common, constraints: {}, cash: {} };
}
