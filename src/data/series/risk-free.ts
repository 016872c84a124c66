import { brief, InputError } from '../../common/index.js';
import { mean } from '../../math/index.js';
import { accrualsPerYear, periodsPerYearOf } from '../calendar/periods-per-year.js';
import type { Files } from '../files/files.js';
import { kindOf, opensOnFirstPrices, type LoadedMarket } from '../market/load.js';
import type { Market } from '../market/market.js';
import type { ReadingNotes, SourceColumn } from '../source/column.js';
import { carriedDates, checkCovered, meeting, returnsOn, valuesAsOf } from './align.js';
import { findSeries, unitOf } from './find-series.js';
import type { RiskFreeOptions, SeriesOptions } from './series-schema.js';

/** A yearly average above this is more likely a wrong unit than a real rate. */
const HIGH_RATE = 0.25;
/** FRED's names for rates, such as DGS3MO and TB3MS. */
const FRED_RATE = /^([A-Z]+\d[A-Z\d]*|DFF|FF|EFFR|FEDFUNDS|SOFR|IUDSOIA|ECBDFR)$/;

export interface RiskFree extends ReadingNotes {
  /** For each row of the market: the return earned in the period that ends there. */
  readonly earned: Float64Array;
  /** For each row: the rate for one period, as known on that date. */
  readonly known: Float64Array;
}

/** 0.05 may be 5% or, as for years after 2008, 0.05%. Only FRED's header, a % sign or a value above 1 tells. */
function rateUnit(columns: readonly SourceColumn[], { file }: SeriesOptions): 'percent' {
  const isFred = ({ name, dateHeader }: SourceColumn) =>
    dateHeader === 'observation_date' || (dateHeader === 'DATE' && FRED_RATE.test(name));
  const tells = ({ values, percentSigns }: SourceColumn) => percentSigns || values.some((value) => value > 1);
  if ((file !== undefined && columns.every(isFred)) || columns.some(tells)) return 'percent';
  const problem = `the yearly rates in ${columns[0].source} (${columns[0].name}) may be fractions or percentages`;
  throw new InputError('AMBIGUOUS_UNIT', `riskFree: ${problem}. Set riskFree.unit to fraction or percent.`);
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
  const table = await findSeries(options, loaded, files, 'riskFree');
  const { columns, detected, warnings } = table;
  const kind = riskFreeKind(options, columns, loaded);
  const unit = unitOf(options, kind, loaded) ?? (kind === 'rate' ? rateUnit(columns, options) : undefined);
  const { series, market } = meeting(table, options, { kind, unit }, loaded);

  let earned: Float64Array, known: Float64Array;
  if (kind === 'rate') {
    const rates = valuesAsOf(series, [market.origin ?? market.dates[0], ...market.dates]);
    ({ earned, known } = compounded((row) => rates[row + 1], loaded.market));
  } else {
    earned = known = returnsOn(market, series, firstRow, 'riskFree');
    // No period of the study has ended yet, so none has a return.
    if (opensOnFirstPrices(market)) known[0] = 0;
  }
  checkCovered(known, firstRow, series, market, 'riskFree');

  const used = known.subarray(firstRow);
  const yearly = `${brief(Math.round(1e4 * ((1 + mean(used)) ** market.periodsPerYear - 1)) / 100)}% a year`;
  const reading = `${kind === 'rate' ? 'a yearly rate' : kind}${unit === 'percent' ? ' in percent' : ''}`;
  const message = `The risk-free rate is ${series.assets[0]}, read as ${reading}: ${yearly} on average.`;
  if (mean(used) > perPeriod(HIGH_RATE, market.periodsPerYear))
    warnings.push({ code: 'HIGH_RISK_FREE', message: `${message} Check its kind and unit.` });
  else detected.push(message);
  const afterItsEnd = market.dates.filter((date) => date > series.dates[series.dates.length - 1]);
  return { earned, known, detected, warnings: [...warnings, ...carriedDates(series, afterItsEnd)] };
}
