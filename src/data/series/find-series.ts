// The risk-free rate and the benchmark: a column of the study's data, or a file of its own.
import { InputError, listed } from '../../common/index.js';
import type { Files } from '../files/files.js';
import { kindOf, type LoadedMarket } from '../market/load.js';
import { groupByAsset, type PanelOptions } from '../panel/panel.js';
import { readDatedTable } from '../read/dated-table.js';
import type { DatedTable } from '../source/column.js';
import { nameFinder } from '../source/names.js';
import type { BenchmarkSeriesOptions, RiskFreeOptions, SeriesOptions } from './series-schema.js';

/** The columns of the data that `loadMarket` should keep out of the assets. */
export function columnsToSetAside(...series: (RiskFreeOptions | BenchmarkSeriesOptions | undefined)[]): string[] {
  return series.flatMap((options) => (typeof options === 'object' && !options.file && options.column) || []);
}

/** In a file, `column` may name one of several series, or a field of the only one. */
export async function findSeries(
  options: SeriesOptions,
  loaded: LoadedMarket,
  files: Files,
  key: string,
): Promise<DatedTable> {
  const { file, column } = options;
  if (file === undefined) {
    const columns = loaded.setAside.get(column ?? '');
    if (columns) return { columns, detected: [], warnings: [] };
    throw new Error(`The column ${column} was not set aside when the market was loaded.`);
  }
  const table = await readDatedTable({ ...options, column: undefined }, files, key).catch((error: unknown) => {
    // The layout may need the column to be named.
    if (column !== undefined && error instanceof InputError) return readDatedTable(options, files, key);
    throw error;
  });
  const assets = groupByAsset(table.columns);
  const names = assets.map(([{ name }]) => name);
  if (names.length === 1)
    return column === undefined || column === names[0] ? table : readDatedTable(options, files, key);
  if (column !== undefined) return { ...table, columns: assets[nameFinder(names)(column, `${key}.column`)] };
  const problem = `${key}: ${files.locate(file)} has several series`;
  throw new InputError('AMBIGUOUS_SERIES', `${problem}. Set column to one of ${listed(names)}.`);
}

/** A column of the data is in the data's unit, if it is of the data's kind. */
export function unitOf({ file, unit }: SeriesOptions, kind: PanelOptions['kind'], { options }: LoadedMarket) {
  return unit ?? (file === undefined && kind === kindOf(options) ? options.unit : undefined);
}
