import type { Settings, WindowRule } from '../../backtest/index.js';
import { fileName } from '../../common/index.js';
import { warningsFor, type LoadedMarket } from '../../data/index.js';
import { selects } from '../../select/index.js';
import type { StudyDocument } from '../document/document.js';
import { validateStudy } from '../document/validate.js';
import type { PluginLoader } from '../schema/plugin.js';
import { studySchema, type ParsedStudy } from '../schema/schema.js';
import {
  baselineWarnings,
  findBenchmark,
  findEqualWeight,
  implicitEqualWeight,
  tracksBenchmark,
  withBenchmark,
  withTrackedSeries,
} from './benchmark.js';
import { checkStrategies } from './checks.js';
import { loadDataset, loadStudyMarket } from './dataset.js';
import { factorsOf } from './factors.js';
import { frontierInputOn } from './frontier-input.js';
import { resolveMetaStrategy } from './meta-strategies.js';
import { priceIndexOf } from './money.js';
import type { Plan, PlannedStrategy, StrategyConfig } from './plan.js';
import { configureStrategies } from './strategies.js';
import { timelineOf, windowlessOf } from './timeline.js';
import { checkTiming } from './timing.js';
import { unitWarnings } from './unit-warnings.js';
import { drawUniverses } from './universes.js';

/** To `allocate` needs no period after the first window, no other universes or factors, and a benchmark only to track it. */
export async function planStudy(
  document: StudyDocument,
  purpose: 'test' | 'allocate',
  loadPlugin?: PluginLoader,
): Promise<Plan> {
  const isTest = purpose === 'test';
  const study = validateStudy(studySchema, document);
  const configs = await configureStrategies(study, document, loadPlugin);
  const listedBaseline = findEqualWeight(configs, study);
  const baseline = listedBaseline ?? implicitEqualWeight(study, configs);
  if (isTest && !listedBaseline) configs.push(baseline);

  const metas = configs.map(({ plugin }, i) => (plugin ? undefined : resolveMetaStrategy(i, configs, study, document)));

  const loaded = await loadStudyMarket(study, document.files, windowlessOf(configs));
  const { firstRow, windows } = timelineOf(configs, study.start, loaded.market, Number(isTest), document);
  const { detected, warnings, lastPrices, datings, ...dataset } = await loadDataset(study, loaded, firstRow, document);
  const { priceIndex, warnings: ofIndex } = priceIndexOf(study, dataset.history, firstRow, document);

  const strategies = configs.map((config, i): PlannedStrategy => ({
    ...config,
    meta: metas[i],
    settings: settingsOf(config, windows[i], firstRow, study),
  }));

  const { file } = document;
  const lastRow = loaded.market.dates.length - 1;
  const dataWarnings = isTest ? warningsFor(loaded, lastRow, lastRow - firstRow) : loaded.warnings;
  const { factors, warnings: ofFactors } = factorsOf(
    isTest ? study.evaluation.factors : undefined,
    { ...dataset, datings },
    { from: firstRow + 1, to: lastRow },
    document,
  );
  const plan: Plan = {
    title: study.title ?? (file === undefined ? 'Study' : fileName(file).replace(/\.\w+$/, '')),
    study,
    document,
    dataset,
    firstRow,
    strategies,
    benchmark: baseline.name,
    lastPrices,
    priceIndex,
    factors,
    notices: [...loaded.detected, ...detected],
    warnings: [
      ...dataWarnings,
      ...warnings,
      ...(isTest ? ofIndex : []),
      ...ofFactors,
      ...unitWarnings(study, strategies, dataset.history),
    ],
  };
  const checked = { ...plan, warnings: [...plan.warnings, ...(await checkStrategies(plan))] };
  return isTest ? forTesting(checked, baseline, loaded) : forAllocating(checked, loaded);
}

async function forAllocating(plan: Plan, loaded: LoadedMarket): Promise<Plan> {
  if (typeof plan.study.benchmark !== 'object' || !plan.strategies.some(tracksBenchmark)) return plan;
  const { series } = await findBenchmark(plan, loaded);
  const warnings = [...plan.warnings, ...(series?.warnings ?? [])];
  return { ...plan, dataset: withTrackedSeries(plan, series), warnings };
}

async function forTesting(plan: Plan, baseline: StrategyConfig, loaded: LoadedMarket): Promise<Plan> {
  const { study, document } = plan;
  checkTiming(plan);
  const { name: benchmark = baseline.name, series } = await findBenchmark(plan, loaded);
  const dataset = withTrackedSeries(plan, series);
  const universes = study.universes && drawUniverses(study.universes, plan);
  const warnings = [
    ...plan.warnings,
    ...(series?.warnings ?? []),
    ...(universes?.warnings ?? []),
    ...baselineWarnings(baseline, study),
  ];
  const frontiers = study.frontiers.map(({ date, ...options }, i) => ({
    options,
    input: frontierInputOn(
      date,
      document.place(['frontiers', i, 'date']),
      study,
      withBenchmark(dataset.history, series),
      document,
    ),
  }));
  const notices = [...plan.notices, ...(series?.detected ?? [])];
  return { ...plan, dataset, benchmark, series, universes, capacity: study.capacity, frontiers, warnings, notices };
}

function settingsOf(
  { rules, plugin, estimator: own }: StrategyConfig,
  window: WindowRule,
  firstRow: number,
  study: ParsedStudy,
): Settings {
  const { estimator = {}, constraints = {}, rebalance = {}, costs = {}, cash = {}, onFailure = 'hold' } = rules;
  const { flows, initialWealth, solver } = study;
  const index = flows.some(({ indexed }) => indexed) && { inflation: study.inflation?.series };
  const common = { firstRow, window, rebalance, costs, flows, ...index, initialWealth, onFailure, solver };
  if (!plugin) return { ...common, estimator: {}, constraints: {}, cash: {} };
  const { select, unselected, safeAsset } = rules;
  // The code of the user's estimator travels apart from the settings, which only name it.
  return {
    ...common,
    ...(selects(rules) && { select, unselected, safeAsset }),
    estimator: { ...estimator, use: own?.name },
    constraints,
    cash,
  };
}
