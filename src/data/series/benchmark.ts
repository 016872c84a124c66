import type { Warning } from '../../common/index.js';
import { frequencyOf } from '../calendar/frequency.js';
import type { Files } from '../files/files.js';
import { kindOf, type LoadedMarket } from '../market/load.js';
import { assess } from '../panel/quality.js';
import type { ReadingNotes } from '../source/column.js';
import { carriedDates, meeting, returnsOn } from './align.js';
import { findSeries, unitOf } from './find-series.js';
import type { BenchmarkSeriesOptions } from './series-schema.js';

export interface BenchmarkSeries extends ReadingNotes {
  readonly name: string;
  readonly returns: Float64Array;
}

/** The series must cover the market after `firstRow`, the first decision. Earlier returns may be NaN. */
export async function loadBenchmark(
  options: BenchmarkSeriesOptions,
  loaded: LoadedMarket,
  files: Files,
  firstRow = 0,
): Promise<BenchmarkSeries> {
  const table = await findSeries(options, loaded, files, 'benchmark');
  const kind = options.kind ?? (options.file === undefined ? kindOf(loaded.options) : 'prices');
  const reading = { kind, unit: unitOf(options, kind, loaded) };
  const { series, market } = meeting(table, options, reading, loaded);
  const returns = returnsOn(market, series, firstRow, 'benchmark');
  const frequency = frequencyOf(series.dates);
  const isInStudy = ({ date }: Warning) =>
    !date || (date >= market.dates[firstRow] && date <= market.dates[market.dates.length - 1]);
  const doubts = assess(series, frequency, frequency, Infinity).warnings.filter(isInStudy);
  const warnings = [...table.warnings, ...doubts, ...carriedDates(series, market.dates.slice(firstRow))];
  return { name: options.name ?? series.assets[0], returns, detected: table.detected, warnings };
}
