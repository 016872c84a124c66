// Reads a study's `series`.
import { counted, listed } from '../../common/index.js';
import { dayNumber, type Frequency } from '../calendar/calendar.js';
import { frequencyOf } from '../calendar/frequency.js';
import type { Files } from '../files/files.js';
import type { LoadedMarket } from '../market/load.js';
import type { NamedSeries, SeriesByName } from '../market/market.js';
import { dailyCloses } from '../panel/intraday.js';
import { buildPanel, groupByAsset, type DataPanel } from '../panel/panel.js';
import { checkReturns } from '../panel/quality.js';
import { fromColumns } from '../panel/resample.js';
import { readDatedTable } from '../read/dated-table.js';
import type { DatedTable, ReadingNotes } from '../source/column.js';
import { nameFinder, nameKey } from '../source/names.js';
import { alignedReturns, checkFrequency, daysLater, endsEarlier, meeting } from './align.js';
import type { NamedSeriesOptions } from './series-schema.js';

/** A series of returns before it was put on the market's periods: its frequency, and the dates on which each column has a value. */
export interface SeriesDating {
  readonly frequency: Frequency;
  readonly dates: readonly (readonly string[])[];
  /** Its periods usually end before the market's. */
  readonly isEarly: boolean;
}

export async function loadSeries(
  given: Readonly<Record<string, NamedSeriesOptions>>,
  loaded: LoadedMarket,
  files: Files,
): Promise<ReadingNotes & { readonly series?: SeriesByName; readonly datings: Record<string, SeriesDating> }> {
  const notes: ReadingNotes = { detected: [], warnings: [] };
  const entries: [string, NamedSeries][] = [];
  const datings: [string, SeriesDating][] = [];
  for (const [name, options] of Object.entries(given)) {
    const key = `series.${name}`;
    const table = chosenColumns(await readDatedTable({ kind: 'values', ...options }, files, key), options, key);
    const { kind = 'values', delay = 0, maxAge } = options;
    const panel: DataPanel & { endDays?: Float64Array; dating?: SeriesDating } =
      kind === 'values' ? asWritten(table, options, name) : asReturns(table, options, loaded, key);
    const spelling = new Map(loaded.market.assets.map((asset) => [nameKey(asset), asset]));
    entries.push([
      name,
      {
        kind: kind === 'values' ? kind : 'returns',
        columns: panel.assets.map((column) => spelling.get(nameKey(column)) ?? column),
        days: Float64Array.from(panel.dates, dayNumber),
        endDays: panel.endDays,
        values: fromColumns(panel.dates.length, panel.assets.length, (j, into) => into.set(panel.columns[j])),
        delay,
        maxAge,
      },
    ]);
    if (panel.dating) datings.push([name, panel.dating]);
    notes.detected.push(...table.detected, summaryOf(name, panel));
    notes.warnings.push(...table.warnings);
  }
  const series = entries.length > 0 ? Object.fromEntries(entries) : undefined;
  return { ...notes, series, datings: Object.fromEntries(datings) };
}

function chosenColumns(table: DatedTable, { assets, values }: NamedSeriesOptions, key: string): DatedTable {
  // Beside rows in memory, `assets` names the columns and chooses nothing.
  if (!assets || Array.isArray(values)) return table;
  const all = groupByAsset(table.columns);
  const find = nameFinder(all.map(([{ name }]) => name));
  return { ...table, columns: [...new Set(assets.map((name) => find(name, `${key}.assets`)))].flatMap((j) => all[j]) };
}

function asWritten({ columns, detected, warnings }: DatedTable, { unit, delay }: NamedSeriesOptions, name: string) {
  const daily = dailyCloses(columns, 'values', unit, detected);
  const panel = buildPanel(groupByAsset(daily), { kind: 'values', unit }, detected);
  if (delay === undefined && panel.dates.length > 1 && panel.dates.every((date) => date.endsWith('-01'))) {
    const problem = `The series ${name} is dated on the 1st of the month, and is taken as known on that day`;
    const cure = 'Set its delay to the days until it is published, such as 45, or to 0 if it is known at once.';
    warnings.push({
      code: 'SERIES_NOT_DELAYED',
      message: `${problem}. Such figures usually come weeks later. ${cure}`,
    });
  }
  return panel;
}

/** Each column is put on the market's periods as a benchmark is. */
function asReturns(table: DatedTable, options: NamedSeriesOptions, loaded: LoadedMarket, key: string) {
  const { series, market } = meeting(table, options, { kind: options.kind ?? 'returns', unit: options.unit }, loaded);
  checkFrequency(market, series, key);
  const doubts = series.kind === 'prices' ? [] : checkReturns(series, market.frequency);
  for (const { code, message } of doubts) table.warnings.push({ code, message: `${key}: ${message}` });
  const filled = series.columns.map((column) => series.dates.filter((_, t) => !Number.isNaN(column[t])));
  const columns = series.columns.map((column, j) => {
    const dates = filled[j];
    if (dates.length === 0) return new Float64Array(market.dates.length).fill(NaN);
    return alignedReturns({ ...series, dates, columns: [column.filter((value) => !Number.isNaN(value))] }, market);
  });
  const { dates } = loaded.market;
  const gaps = daysLater(series, market);
  const first = gaps.findIndex(Boolean);
  if (first >= 0) {
    const example = `that of ${dates[first]} by ${counted(gaps[first], 'day')}`;
    table.detected.push(`${key} ends periods later than the data do (${example}), and is known only then.`);
  }
  const endDays = first < 0 ? undefined : Float64Array.from(dates, (date, t) => dayNumber(date) + gaps[t]);
  const dating = { frequency: frequencyOf(series.dates), dates: filled, isEarly: endsEarlier(series, market) };
  return { kind: 'returns', assets: series.assets, dates, columns, endDays, dating } as const;
}

function summaryOf(name: string, { kind, assets, dates, columns }: DataPanel): string {
  const filled = dates.filter((_, t) => columns.some((column) => !Number.isNaN(column[t])));
  const span = filled.length > 0 ? `from ${filled[0]} to ${filled.at(-1)}` : 'of the study';
  return `Series ${name}: ${kind} of ${listed(assets)}, on ${counted(filled.length, 'date')} ${span}.`;
}
