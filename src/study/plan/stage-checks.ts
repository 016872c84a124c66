// What can be said of `select`, `estimator` and the series that they read, before any work.
import { RollingWindows, type Settings } from '../../backtest/index.js';
import { AllocationError, brief, listed, type Warning } from '../../common/index.js';
import { standardPeriodsPerYear, type History, type NamedSeries } from '../../data/index.js';
import { chosenEstimator, FORECAST_KINDS, forecastsOf, type SeriesUse } from '../../estimate/index.js';
import { median } from '../../math/index.js';
import { checkScore, selects } from '../../select/index.js';
import type { Path, StudyDocument } from '../document/document.js';
import { findAsset, findSeries } from './find-names.js';
import type { PlannedStrategy } from './plan.js';

export interface StagedStrategy extends Pick<PlannedStrategy, 'pathOf'> {
  readonly settings: Pick<Settings, 'firstRow' | 'window' | 'estimator' | 'select' | 'unselected' | 'safeAsset'>;
}

/** Refuses what cannot work, and gives the warnings. `ownSeries` are those that the strategy itself reads by asset. */
export function checkStages(
  strategy: StagedStrategy,
  ownSeries: readonly string[],
  history: History,
  document: StudyDocument,
): Warning[] {
  const { settings, pathOf } = strategy;
  const uses = [...seriesUsed(settings), ...ownSeries.map((name) => ({ name, isByAsset: true, keys: ['params'] }))];
  const lacking = uses.flatMap(({ name, isByAsset, keys }) => {
    const series = findSeries(name, history.series, pathOf(...keys), document);
    // The safe asset is not scored or weighted, but like any asset it needs a forecast to be eligible.
    const isForecast = name === forecastsOf(settings.estimator)?.series;
    const exempt = selects(settings) && !isForecast ? settings.safeAsset : undefined;
    return isByAsset ? lackingAssets(name, series, history, exempt) : [];
  });
  checkSelection(strategy, history, document);
  checkEstimator(strategy, history, document);
  return [...lacking, ...forecastUnit(settings, history), ...viewWarnings(strategy, document)];
}

function seriesUsed({ select = [], estimator }: StagedStrategy['settings']): (SeriesUse & { keys: Path })[] {
  const scored = select.flatMap(({ by }, i) =>
    typeof by === 'object' ? { name: by.series, isByAsset: true, keys: ['select', i, 'by'] } : [],
  );
  const estimated = FORECAST_KINDS.flatMap((kind) => {
    const { reads, options } = chosenEstimator(kind, estimator);
    const use = reads?.(options);
    return use ? { ...use, keys: ['estimator', kind] } : [];
  });
  return [...scored, ...estimated];
}

function lackingAssets(
  name: string,
  { columns }: NamedSeries,
  { market, cashColumn }: History,
  exempt?: string | null,
): Warning[] {
  const has = new Set(columns);
  const lacking = market.assets.filter((asset, j) => !has.has(asset) && j !== cashColumn && asset !== exempt);
  const known = new Set(market.assets);
  const others = columns.filter((column) => !known.has(column));
  const hint = others.length > 0 ? ` Its columns that are no assets: ${listed(others)}.` : '';
  const message = `The series ${name} has no column for ${listed(lacking)}, so it gives no value there.${hint}`;
  return lacking.length > 0 ? [{ code: 'SERIES_LACKS_ASSETS', message }] : [];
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
    const { refusal, options } = chosenEstimator(kind, estimator);
    const problem = refusal?.(options, history.series ?? {}, window.length || Infinity);
    if (problem) throw document.refusal(pathOf('estimator', kind), problem);
  }
  const risky = history.market.assets.filter((_, j) => j !== history.cashColumn);
  for (const [i, { weights }] of (estimator.views ?? []).entries())
    for (const asset of Object.keys(weights))
      findAsset(asset, risky, pathOf('estimator', 'views', i, 'weights'), document);
}

const typicalSizes = new WeakMap<Float64Array, number>();

/** The median size of the numbers other than 0, from at most some thousands of them. */
function typicalSize(values: Float64Array): number {
  if (!typicalSizes.has(values)) {
    const sizes = values.filter((value) => Math.abs(value) > 0);
    const stride = Math.ceil(sizes.length / 5003);
    typicalSizes.set(
      values,
      median(
        Array.from(
          sizes.filter((_, k) => k % stride === 0),
          Math.abs,
        ),
      ),
    );
  }
  return typicalSizes.get(values) as number;
}

/** An expected return is small beside the returns that come about. One that is as large is likely in another unit. */
function forecastUnit({ estimator, window }: StagedStrategy['settings'], { market, series = {} }: History): Warning[] {
  const forecasts = forecastsOf(estimator);
  if (!forecasts) return [];
  const { series: name, per = 'period' } = forecasts;
  const periodsPerYear = window.frequency ? standardPeriodsPerYear(window.frequency) : market.periodsPerYear;
  const size = typicalSize(series[name].values);
  const yearly = per === 'year' ? size : size * periodsPerYear;
  const move = typicalSize(market.returns) * Math.sqrt(market.periodsPerYear / periodsPerYear);
  if (!(yearly > 3 || (yearly > 0.25 && yearly / periodsPerYear > 0.75 * move))) return [];
  const problem = `A typical forecast in the series ${name} is ${brief(size)} a ${per}, which is ${brief(Math.round(100 * yearly))}% a year`;
  const cure = `Check series.${name}.unit (fraction or percent) and estimator.mean.per (period or year).`;
  return [{ code: 'UNIT_SLIP', message: `${problem}. ${cure}` }];
}

function viewWarnings({ settings, pathOf }: StagedStrategy, document: StudyDocument): Warning[] {
  return (settings.estimator.views ?? []).flatMap((view, i) => {
    const subject = `The view on ${listed(Object.keys(view.weights))} (${document.key(pathOf('estimator', 'views', i))})`;
    const hindsight = `${subject} has no from, so it is applied to dates before it was held, and the result may flatter it. Set from to the day on which it was formed.`;
    const unit = `${subject} has a return of ${view.return}, which is ${brief(100 * view.return)}% a year. For ${view.return}%, write ${brief(view.return / 100)}.`;
    return [
      ...(view.from === undefined ? [{ code: 'HINDSIGHT_VIEW', message: hindsight }] : []),
      ...(Math.abs(view.return) >= 1 ? [{ code: 'UNIT_SLIP', message: unit }] : []),
    ];
  });
}
