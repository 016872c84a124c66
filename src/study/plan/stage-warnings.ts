// Series, steps and views that are allowed, and may not do what the user means.
import type { Settings } from '../../backtest/index.js';
import { brief, listed, type Warning } from '../../common/index.js';
import { knownOn, standardPeriodsPerYear, type History, type NamedSeries } from '../../data/index.js';
import { forecastsOf, type SeriesUse } from '../../estimate/index.js';
import { median } from '../../math/index.js';
import { selects } from '../../select/index.js';
import type { Plan, PlannedStrategy } from './plan.js';

export function stageWarnings(strategy: PlannedStrategy, uses: readonly SeriesUse[], plan: Plan): Warning[] {
  const { settings } = strategy;
  const { history } = plan.dataset;
  const { series = {} } = history;
  const safeAsset = selects(settings) ? settings.safeAsset : undefined;
  // The safe asset is not scored or weighted, but like any asset it needs a forecast to be eligible.
  const exemptFrom = (name: string) => (name === forecastsOf(settings.estimator)?.series ? undefined : safeAsset);
  return [
    ...uses.flatMap(({ name, isByAsset }) =>
      isByAsset ? lackingAssets(name, series[name], history, exemptFrom(name)) : [],
    ),
    ...lateScores(settings, history),
    ...forecastUnit(settings, history),
    ...viewWarnings(strategy, plan),
    ...hiddenByBand(strategy),
    ...safeAssetNotDrawn(safeAsset, plan),
  ];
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

function lateScores({ select = [], firstRow, safeAsset }: Settings, { market, series = {} }: History): Warning[] {
  const date = market.dates[firstRow];
  return select.flatMap(({ by }) => {
    if (typeof by !== 'object') return [];
    const { latest } = knownOn(series[by.series], date);
    if (market.assets.some((asset) => !Number.isNaN(latest(asset)))) return [];
    const problem = `The series ${by.series} has no known value at the first decision, on ${date}`;
    const message = `${problem}. Until it has, nothing is selected and everything is in ${safeAsset ?? 'cash'}. To test only from then, set start.`;
    return { code: 'NO_SCORES_YET', message, date };
  });
}

function hiddenByBand({ name, cell, plugin, settings }: PlannedStrategy): Warning[] {
  if (settings.rebalance.band === undefined || !(selects(settings) || plugin?.setsExposure)) return [];
  const problem = `${cell?.family ?? name} looks for a new selection or new weights only once its holdings have drifted out of rebalance.band`;
  const cure =
    'Cash or a single asset never drifts, so it may stop trading for good. To skip small trades, use costs.minTrade instead.';
  return [{ code: 'BAND_HIDES_SIGNALS', message: `${problem}. ${cure}` }];
}

function safeAssetNotDrawn(safeAsset: Settings['safeAsset'], { study: { universes, cashAsset } }: Plan): Warning[] {
  if (!safeAsset || safeAsset === cashAsset || !universes?.assets) return [];
  const message = `In the universes that do not draw ${safeAsset}, cash takes its place as the safe asset.`;
  return [{ code: 'SAFE_ASSET_NOT_DRAWN', message }];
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
function forecastUnit({ estimator, window }: Settings, { market, series = {} }: History): Warning[] {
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

function viewWarnings({ settings, pathOf }: PlannedStrategy, { dataset, document }: Plan): Warning[] {
  const { dates } = dataset.history.market;
  return (settings.estimator.views ?? []).flatMap(({ weights, return: yearly, from, to = '9' }, i) => {
    const assets = Object.keys(weights);
    const subject = `The view on ${listed(assets)} (${document.key(pathOf('estimator', 'views', i))})`;
    const isOutside = (from ?? '') > dates[dates.length - 1] || to < dates[settings.firstRow];
    const isOnSafeAsset = selects(settings) && assets.includes(settings.safeAsset ?? '');
    const problems = {
      HINDSIGHT_VIEW:
        from === undefined &&
        'has no from, so it is applied to dates before it was held, and the result may flatter it. Set from to the day on which it was formed.',
      UNIT_SLIP:
        Math.abs(yearly) >= 1 &&
        `has a return of ${yearly}, which is ${brief(100 * yearly)}% a year. For ${yearly}%, write ${brief(yearly / 100)}.`,
      IDLE_VIEW:
        (isOutside || isOnSafeAsset) &&
        `never counts: ${isOutside ? `the decisions run from ${dates[settings.firstRow]} to ${dates.at(-1)}` : 'the safe asset is not estimated'}.`,
    };
    return Object.entries(problems).flatMap(([code, problem]) =>
      problem ? { code, message: `${subject} ${problem}` } : [],
    );
  });
}
