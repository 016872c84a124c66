// What `select`, `estimator` and the series that they read are refused for, before any work.
import { RollingWindows, type Settings } from '../../backtest/index.js';
import { AllocationError } from '../../common/index.js';
import type { History } from '../../data/index.js';
import { chosenEstimator, FORECAST_KINDS, type SeriesUse } from '../../estimate/index.js';
import { checkScore, selects } from '../../select/index.js';
import type { Path, StudyDocument } from '../document/document.js';
import { findAsset, findSeries } from './find-names.js';
import type { PlannedStrategy } from './plan.js';

interface StagedStrategy extends Pick<PlannedStrategy, 'pathOf'> {
  readonly settings: Pick<Settings, 'firstRow' | 'window' | 'estimator' | 'select' | 'unselected' | 'safeAsset'>;
}

/** Gives the series that are read. `ownSeries` are those that the strategy itself reads by asset. */
export function checkStages(
  strategy: StagedStrategy,
  ownSeries: readonly string[],
  history: History,
  document: StudyDocument,
): SeriesUse[] {
  const uses = [
    ...seriesUsed(strategy.settings),
    ...ownSeries.map((name) => ({ name, isByAsset: true, keys: ['params'] })),
  ];
  for (const { name, keys } of uses) findSeries(name, history.series, strategy.pathOf(...keys), document);
  checkSelection(strategy, history, document);
  checkEstimator(strategy, history, document);
  return uses;
}

function seriesUsed({ select = [], estimator }: StagedStrategy['settings']): (SeriesUse & { keys: Path })[] {
  const scored = select.flatMap(({ by }, i) =>
    typeof by === 'object' ? { name: by.series, isByAsset: true, keys: ['select', i, 'by'] } : [],
  );
  const estimated = FORECAST_KINDS.flatMap((kind) => {
    const { definition, options } = chosenEstimator(kind, estimator);
    const use = definition.reads?.(options);
    return use ? { ...use, keys: ['estimator', kind] } : [];
  });
  return [...scored, ...estimated];
}

function checkSelection({ settings, pathOf }: StagedStrategy, history: History, document: StudyDocument): void {
  const { assets } = history.market;
  const { select = [], safeAsset, window, estimator, firstRow } = settings;
  if (typeof safeAsset === 'string') findAsset(safeAsset, assets, pathOf('safeAsset'), document);
  for (const [i, { assets: kept = [], by, periods, skip }] of select.entries()) {
    for (const asset of kept) findAsset(asset, assets, pathOf('select', i, 'assets'), document);
    const problem = by && checkScore({ by, periods, skip }, window.length);
    if (problem) throw document.refusal(pathOf('select', i), `cannot be scored: ${problem}`);
  }
  try {
    if (selects(settings)) new RollingWindows(history, window, estimator).selectedSpan(firstRow, settings);
  } catch (error) {
    if (!(error instanceof AllocationError)) throw error;
    throw document.refusal(pathOf('select'), `cannot be applied at the first decision: ${error.message}`, error.code);
  }
}

function checkEstimator({ settings, pathOf }: StagedStrategy, history: History, document: StudyDocument): void {
  const { estimator, window } = settings;
  for (const kind of FORECAST_KINDS) {
    const { definition, options } = chosenEstimator(kind, estimator);
    const problem = definition.refusal?.(options, history.series ?? {}, window.length || Infinity);
    if (problem) throw document.refusal(pathOf('estimator', kind), problem);
  }
  const risky = history.market.assets.filter((_, j) => j !== history.cashColumn);
  for (const [i, { weights }] of (estimator.views ?? []).entries())
    for (const asset of Object.keys(weights))
      findAsset(asset, risky, pathOf('estimator', 'views', i, 'weights'), document);
}
