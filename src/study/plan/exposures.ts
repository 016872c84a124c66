// Exposures that name what the study lacks, and assets that count as 0 in one.
import { RollingWindows } from '../../backtest/index.js';
import { listed, type Warning } from '../../common/index.js';
import { knownOn, type History, type NamedSeries } from '../../data/index.js';
import type { StudyDocument } from '../document/document.js';
import { findSeries } from './find-names.js';
import type { PlannedStrategy } from './plan.js';

type Exposed = Pick<PlannedStrategy, 'settings' | 'pathOf'>;

export function checkExposures({ settings, pathOf }: Exposed, history: History, document: StudyDocument): Warning[] {
  const { market, cashColumn } = history;
  return (settings.constraints.exposures ?? []).flatMap(({ name, series: source, values = {} }, i) => {
    const path = pathOf('constraints', 'exposures', i);
    const series = source === undefined ? undefined : findSeries(source, history.series, [...path, 'series'], document);
    const lacking = series
      ? lackingIn(series, settings, history)
      : market.assets.filter((asset, j) => j !== cashColumn && !Object.hasOwn(values, asset));
    const subject = (name ?? source) ? `The exposure "${name ?? source}"` : document.key(path);
    const message = `${subject} has no value for ${listed(lacking)}. An asset without one counts as 0.`;
    return lacking.length > 0 ? { code: 'NO_EXPOSURE', message } : [];
  });
}

/** The assets that are eligible on some date without a known value, with that date unless they never have one. */
function lackingIn(
  series: NamedSeries,
  { window, estimator, firstRow }: Exposed['settings'],
  history: History,
): string[] {
  const { assets, dates } = history.market;
  const windows = new RollingWindows(history, window, estimator);
  const lacking = new Map<number, string>();
  for (let row = firstRow; row < dates.length; row++) {
    const { latest } = knownOn(series, dates[row]);
    for (const j of windows.span(row).columns) {
      if (j === history.cashColumn || lacking.has(j) || !Number.isNaN(latest(assets[j]))) continue;
      lacking.set(j, series.columns.includes(assets[j]) ? `${assets[j]} (first on ${dates[row]})` : assets[j]);
    }
  }
  return [...lacking.values()];
}
