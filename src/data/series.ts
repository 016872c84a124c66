// The risk-free rate and the benchmark: a column of the study's data, or a file of its own.
import { brief, fileName, InputError, listed, type Warning } from '../common/index.js';
import { mean } from '../math/index.js';
import { alignedReturns, carriedDates, frequencyOf, valuesAsOf } from './align.js';
import type { Findings, SourceColumn } from './column.js';
import type { Files } from './files/files.js';
import { readDataFile, type DataFile } from './files/read-file.js';
import { isFiner } from './frequency.js';
import { kindOf, type LoadedMarket } from './load.js';
import type { Market } from './market.js';
import { nameFinder } from './names.js';
import { buildPanel, groupByAsset, type Panel, type PanelOptions } from './panel.js';
import { periodStartsOf } from './period-starts.js';
import { accrualsPerYear, periodsPerYearOf } from './periods-per-year.js';
import { assess } from './quality.js';
import type { BenchmarkSeriesOptions, RiskFreeOptions, SeriesOptions } from './series-schema.js';
import { atPeriodEnds, closingDays, type Side } from './start-dated.js';

/** A yearly average above this is more likely a wrong unit than a real rate. */
const HIGH_RATE = 0.25;
const SAMPLE_ASSETS = 4;
/** FRED's names for rates, such as DGS3MO and TB3MS. */
const FRED_RATE = /^([A-Z]+\d[A-Z\d]*|DFF|FF|EFFR|FEDFUNDS|SOFR|IUDSOIA|ECBDFR)$/;

export interface RiskFree extends Findings {
  /** For each row of the market: the return earned in the period that ends there. */
  readonly earned: Float64Array;
  /** For each row: the rate for one period, as known on that date. */
  readonly known: Float64Array;
}

export interface BenchmarkSeries extends Findings {
  readonly name: string;
  readonly returns: Float64Array;
}

/** The columns of the data that `loadMarket` should keep out of the assets. */
export function columnsToSetAside(...series: (RiskFreeOptions | BenchmarkSeriesOptions | undefined)[]): string[] {
  return series.flatMap((options) => (typeof options === 'object' && !options.file && options.column) || []);
}

/** `column` may name one of a wide file's series, or a field of a one-asset file. */
async function readSeriesFile(files: Files, path: string, options: SeriesOptions, key: string) {
  const reading = { ...options, kind: options.kind === 'returns' ? ('returns' as const) : undefined };
  let file: DataFile = await readDataFile(files, path, { ...reading, column: undefined });
  const assets = groupByAsset(file.columns);
  const names = assets.map(([{ name }]) => name);
  const { column } = options;
  if (column === undefined && names.length > 1) {
    throw new InputError(
      'AMBIGUOUS_SERIES',
      `${key}: ${path} has several series. Set column to one of ${listed(names)}.`,
    );
  }
  if (column !== undefined && names.length > 1)
    return { ...file, columns: assets[nameFinder(names)(column, `${key}.column`)] };
  if (column !== undefined && column !== names[0]) file = await readDataFile(files, path, reading);
  return file;
}

async function findSeries(options: SeriesOptions, loaded: LoadedMarket, files: Files, key: string) {
  if (options.file !== undefined) {
    const path = files.locate(options.file);
    const { columns, notes, warnings, dateHeader } = await readSeriesFile(files, path, options, key);
    const isFred = dateHeader === 'observation_date' || (dateHeader === 'DATE' && FRED_RATE.test(columns[0].name));
    return { columns, detected: [`${fileName(path)}: ${notes.join('; ')}.`], warnings: [...warnings], isFred };
  }
  const columns = loaded.setAside.get(options.column ?? '');
  if (!columns) throw new Error(`The column ${options.column} was not set aside when the market was loaded.`);
  return { columns, detected: [], warnings: [], isFred: false };
}

/** A column of the data is in the data's unit, if it is of the data's kind. */
function unitOf({ file, unit }: SeriesOptions, kind: PanelOptions['kind'], { options }: LoadedMarket) {
  return unit ?? (file === undefined && kind === kindOf(options) ? options.unit : undefined);
}

/** A few of the assets, after resampling unless that would hide how they are dated. */
function sampleOf({ market: { assets, dates, returns }, observed }: LoadedMarket): Side {
  if (periodStartsOf(observed.columns[0].dates))
    return { ...observed, columns: observed.columns.slice(0, SAMPLE_ASSETS) };
  const columns = assets.slice(0, SAMPLE_ASSETS).map((name, j) => {
    return { name, source: name, dates, values: Float64Array.from(dates, (_, t) => returns[t * assets.length + j]) };
  });
  return { columns, kind: 'returns' };
}

/** The series and the market, each dated by the ends of its periods where the other needs that. */
function meeting(
  columns: readonly SourceColumn[],
  options: SeriesOptions,
  reading: PanelOptions,
  loaded: LoadedMarket,
  findings: Findings,
): { series: Panel; market: Market } {
  const datedAt = options.datedAt ?? (options.file === undefined ? loaded.options.datedAt : undefined);
  const side = { columns, kind: reading.kind, datedAt };
  const moved = atPeriodEnds(side, sampleOf(loaded), findings);
  const closing = closingDays(loaded.observed, { ...side, columns: moved }, findings);
  const closeOf = (date: string) => closing.get(date) ?? date;
  const { dates, origin } = loaded.market;
  return {
    series: buildPanel([moved], reading, []),
    market: { ...loaded.market, dates: dates.map(closeOf), origin: origin && closeOf(origin) },
  };
}

/** 0.05 may be 5% or, as for years after 2008, 0.05%. Only FRED's header, a % sign or a value above 1 tells. */
function rateUnit(columns: readonly SourceColumn[], isFred: boolean): 'percent' {
  const tells = ({ values, percentSigns }: SourceColumn) => percentSigns || values.some((value) => value > 1);
  if (isFred || columns.some(tells)) return 'percent';
  const problem = `the yearly rates in ${columns[0].source} (${columns[0].name}) may be fractions or percentages`;
  throw new InputError('AMBIGUOUS_UNIT', `riskFree: ${problem}. Set riskFree.unit to fraction or percent.`);
}

function checkCovered(values: Float64Array, firstRow: number, series: Panel, { dates }: Market, key: string): void {
  const row = values.findIndex((value, t) => t >= firstRow && Number.isNaN(value));
  if (row < 0) return;
  throw new InputError(
    'SERIES_TOO_SHORT',
    `${key}: ${series.assets[0]} does not cover ${dates[row]}. It runs from ${series.dates[0]} to ${series.dates.at(-1)}, and ` +
      `is needed from ${dates[firstRow]} to ${dates.at(-1)}. Use a fuller series, or shorten the study with start or data.to.`,
  );
}

function returnsOn(market: Market, series: Panel, firstRow: number, key: string): Float64Array {
  const frequency = frequencyOf(series);
  if (isFiner(market.frequency, frequency)) {
    const problem = `${series.assets[0]} is ${frequency}, and the study is ${market.frequency}`;
    throw new InputError(
      'FREQUENCY_TOO_FINE',
      `${key}: ${problem}. Use a ${market.frequency} series, or set data.frequency: ${frequency}.`,
    );
  }
  const returns = alignedReturns(series, market);
  checkCovered(returns, firstRow + 1, series, market, key);
  return returns;
}

function riskFreeKind({ file, kind }: SeriesOptions, [{ name }]: readonly SourceColumn[], loaded: LoadedMarket) {
  if (kind) return kind;
  if (file === undefined && kindOf(loaded.options) === 'returns') return 'returns';
  // Kenneth French's RF is the return of each period.
  if (file !== undefined && name !== 'RF') return 'rate';
  const choices = "rate (a yearly rate), returns (each period's) or prices (the value of a cash account)";
  throw new InputError('AMBIGUOUS_SERIES', `riskFree: say what ${name} holds. Set riskFree.kind to ${choices}.`);
}

const perPeriod = (yearly: number, periodsPerYear: number) => (1 + yearly) ** (1 / periodsPerYear) - 1;

/** A period earns the yearly rate that was known when it began, which for the first is that of row −1. */
function compounded(yearlyOn: (row: number) => number, market: Market): Pick<RiskFree, 'earned' | 'known'> {
  const rates = (rateOn: (row: number) => number) => Float64Array.from(market.dates, (_, row) => rateOn(row));
  return {
    earned: rates((row) => yearlyOn(row - 1) && perPeriod(yearlyOn(row - 1), accrualsPerYear(market, row))),
    known: rates((row) => yearlyOn(row) && perPeriod(yearlyOn(row), periodsPerYearOf(market, row, 1))),
  };
}

/** The series must cover the market from `firstRow`, the first decision. Earlier rows may be NaN. */
export async function loadRiskFree(
  given: RiskFreeOptions,
  loaded: LoadedMarket,
  files: Files,
  firstRow = 0,
): Promise<RiskFree> {
  if (typeof given === 'number') return { ...compounded(() => given, loaded.market), detected: [], warnings: [] };
  const options = typeof given === 'string' ? { file: given } : given;
  const { columns, detected, warnings, isFred } = await findSeries(options, loaded, files, 'riskFree');
  const kind = riskFreeKind(options, columns, loaded);
  const unit = unitOf(options, kind, loaded) ?? (kind === 'rate' ? rateUnit(columns, isFred) : undefined);
  const { series, market } = meeting(columns, options, { kind, unit }, loaded, { detected, warnings });

  let earned: Float64Array, known: Float64Array;
  if (kind === 'rate') {
    const rates = valuesAsOf(series, [market.origin ?? market.dates[0], ...market.dates]);
    ({ earned, known } = compounded((row) => rates[row + 1], loaded.market));
  } else earned = known = returnsOn(market, series, firstRow, 'riskFree');
  checkCovered(known, firstRow, series, market, 'riskFree');

  const used = known.subarray(firstRow);
  const yearly = `${brief(Math.round(1e4 * ((1 + mean(used)) ** market.periodsPerYear - 1)) / 100)}% a year`;
  const reading = `${kind === 'rate' ? 'a yearly rate' : kind}${unit === 'percent' ? ' in percent' : ''}`;
  const message = `The risk-free rate is ${series.assets[0]}, read as ${reading}: ${yearly} on average.`;
  if (mean(used) > perPeriod(HIGH_RATE, market.periodsPerYear))
    warnings.push({ code: 'HIGH_RISK_FREE', message: `${message} Check its kind and unit.` });
  else detected.push(message);
  return {
    earned,
    known,
    detected,
    warnings: [
      ...warnings,
      ...carriedDates(
        series,
        market.dates.filter((date) => date > series.dates[series.dates.length - 1]),
      ),
    ],
  };
}

/** The series must cover the market after `firstRow`, the first decision. Earlier returns may be NaN. */
export async function loadBenchmark(
  options: BenchmarkSeriesOptions,
  loaded: LoadedMarket,
  files: Files,
  firstRow = 0,
): Promise<BenchmarkSeries> {
  const { columns, detected, warnings } = await findSeries(options, loaded, files, 'benchmark');
  const kind = options.kind ?? (options.file === undefined ? kindOf(loaded.options) : 'prices');
  const reading = { kind, unit: unitOf(options, kind, loaded) };
  const { series, market } = meeting(columns, options, reading, loaded, { detected, warnings });
  const returns = returnsOn(market, series, firstRow, 'benchmark');
  const frequency = frequencyOf(series);
  const isInStudy = ({ date }: Warning) =>
    !date || (date >= market.dates[firstRow] && date <= market.dates[market.dates.length - 1]);
  warnings.push(...assess(series, frequency, frequency, Infinity).warnings.filter(isInStudy));
  return {
    name: options.name ?? series.assets[0],
    returns,
    detected,
    warnings: [...warnings, ...carriedDates(series, market.dates.slice(firstRow))],
  };
}
