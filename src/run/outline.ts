import { isStrategy } from '../backtest/index.js';
import { hashOf, version } from '../common/index.js';
import { periodsPerYearOf } from '../data/index.js';
import { isEstimator } from '../estimate/index.js';
import { isMeasure } from '../measures/index.js';
import type { ParsedStudy, Plan } from '../study/index.js';
import type { RunOutline } from './host.js';
import { studyKey, trackKey } from './keys.js';

export const SERIES_BENCHMARK = { use: 'series', params: {}, listed: false };

/** What is known of a plan's run before it starts. A benchmark series comes last among its strategies. */
export function outlineOf(plan: Plan): RunOutline {
  const { title, dataset, firstRow, strategies, benchmark, series } = plan;
  const { market, riskFree } = dataset.history;
  const lastRow = market.dates.length - 1;
  const { initialWealth } = plan.study;
  const study = asData(plan.study);
  const planned = strategies.map((strategy) => {
    const { name, use, listed, settings } = strategy;
    const { select, unselected, safeAsset, estimator, window } = settings;
    const data = asJson({
      params: strategy.params,
      cell: strategy.cell,
      stages: { select, unselected, safeAsset, estimator, frequency: window.frequency },
    });
    return { name, use, listed, ...data, initialWealth, reuseKey: trackKey(strategy, plan) };
  });
  return {
    title,
    version,
    study,
    dataHash: dataset.hash,
    assets: market.assets,
    dates: market.dates.slice(firstRow),
    frequency: market.frequency,
    periodsPerYear: periodsPerYearOf(market, lastRow, lastRow - firstRow),
    riskFree: [...riskFree.earned.subarray(firstRow + 1)],
    priceIndex: plan.priceIndex?.slice(firstRow),
    factors: plan.factors,
    benchmark,
    strategies: series ? [...planned, { ...SERIES_BENCHMARK, name: series.name, initialWealth }] : planned,
    resumeKey: hashOf(studyKey(plan), title, study),
  };
}

/** The study without any table of numbers that it was given in memory. The data's hash stands for those. */
export function asData<Sections extends Pick<ParsedStudy, 'data' | 'series'>>(study: Sections): unknown {
  const { prices, returns, dates, ...data } = study.data;
  const inMemory = dates && { [prices ? 'prices' : 'returns']: `${dates.length} rows, in memory` };
  const series = Object.entries(study.series ?? {}).map(([name, { dates, values, ...keys }]): [string, object] => [
    name,
    { ...keys, values: values && `${dates?.length} rows, in memory` },
  ]);
  return asJson({
    ...study,
    data: (prices ?? returns) ? { ...data, ...inMemory } : data,
    series: study.series && Object.fromEntries(series),
  });
}

const asJson = <Data>(data: Data): Data =>
  JSON.parse(
    JSON.stringify(data, (_, value: unknown) =>
      isStrategy(value) || isEstimator(value) || isMeasure(value)
        ? value.name
        : typeof value === 'bigint'
          ? String(value)
          : value,
    ),
  ) as Data;
