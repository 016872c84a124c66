// `evaluation.factors`: the factors' returns over the periods of a run.
import { counted, type Warning } from '../../common/index.js';
import {
  daysBetween,
  isFiner,
  standardPeriodsPerYear,
  type History,
  type NamedSeries,
  type SeriesDating,
} from '../../data/index.js';
import { isFactor } from '../../estimate/index.js';
import { flawOfFactors, MIN_TEST_PERIODS, type FactorReturns } from '../../evaluate/index.js';
import type { StudyDocument } from '../document/document.js';
import type { LoadedDataset } from './dataset.js';
import { findSeries } from './find-names.js';

const PATH = ['evaluation', 'factors'];
/** The most days that a long weekend, and that holidays, put between two daily rows. */
const [WEEKEND_DAYS, HOLIDAY_DAYS] = [4, 10];

/** The market's rows on which the run's first and last returns end. */
type Rows = Readonly<Record<'from' | 'to', number>>;

/** A series with what it is called, and the dates on which the run's returns end. */
interface Reading extends Rows {
  readonly name: string;
  readonly series: NamedSeries;
  readonly dating: SeriesDating;
  readonly history: History;
  readonly dates: readonly string[];
}

/** The regression looks back on the run, so a series' `delay` and `maxAge` have no part in it. */
export function factorsOf(
  name: string | undefined,
  { history, datings }: Pick<LoadedDataset, 'history' | 'datings'>,
  { from, to }: Rows,
  document: StudyDocument,
): { factors?: FactorReturns; warnings: Warning[] } {
  if (name === undefined) return { warnings: [] };
  const series = findSeries(name, history.series, PATH, document);
  const refusal = (problem: string, code = 'BAD_FACTORS') => document.refusal(PATH, `is ${name}, ${problem}`, code);
  if (series.kind === 'values')
    throw refusal(
      "which is read as plain values. Give that series kind: returns, with unit: percent for Kenneth French's files, or kind: prices.",
    );
  const columns = series.columns.filter(isFactor);
  if (columns.length === 0) throw refusal('which has only RF. That is the risk-free rate, so add a factor.');

  const dates = history.market.dates.slice(from, to + 1);
  const reading = { name, series, dating: datings[name], history, dates, from, to };
  for (const column of columns) {
    const date = firstUncovered(reading, column);
    if (date === undefined) continue;
    const own = datesOf(reading, column);
    const span = own.length > 0 ? `runs from ${own[0]} to ${own.at(-1)}` : 'is empty';
    throw refusal(
      `whose column ${column} does not cover the period that ends on ${date}. It ${span}, and the run's returns from ${dates[0]} to ${dates.at(-1)}. ` +
        'Use a fuller series, or shorten the study with data.from or data.to.',
      'SERIES_TOO_SHORT',
    );
  }
  const factors = Object.fromEntries(columns.map((column) => [column, returnsOf(reading, column)]));
  const flaw = flawOfFactors(factors);
  const fix = flaw?.column
    ? `Choose the columns to keep with series.${name}.assets.`
    : 'Use a longer history, or fewer factors.';
  if (flaw?.isFatal) throw refusal(`but over the run ${flaw.problem}. ${fix}`);

  const messages = {
    FACTORS_OVERLAP: flaw && `In the series ${name}, ${flaw.problem}, so their betas are unreliable. ${fix}`,
    FEW_FACTOR_PERIODS:
      dates.length < MIN_TEST_PERIODS + columns.length &&
      `The regression on ${name} has only ${counted(dates.length, 'period')}, so its t-statistics and R² are too high. ${fix}`,
    FACTORS_WITHOUT_RISK_FREE: unusedRate(reading),
    FACTORS_MISALIGNED: misalignment(reading),
    FACTORS_HAVE_GAPS: columns.map((column) => gapIn(reading, column)).find(Boolean),
  };
  const warnings = Object.entries(messages).flatMap(([code, message]) => (message ? { code, message } : []));
  return { factors, warnings };
}

function returnsOf({ series: { columns, values }, dates, from }: Reading, column: string): number[] {
  const j = columns.indexOf(column);
  return dates.map((_, k) => values[(from + k) * columns.length + j]);
}

const datesOf = ({ series, dating }: Reading, column: string) => dating.dates[series.columns.indexOf(column)];

const daysInPeriod = ({ dating }: Reading) => 365 / standardPeriodsPerYear(dating.frequency);

function firstUncovered(reading: Reading, column: string): string | undefined {
  const { dating, history, dates } = reading;
  const empty = returnsOf(reading, column).findIndex(Number.isNaN);
  if (empty >= 0) return dates[empty];
  if (dating.frequency !== 'daily' && dating.frequency === history.market.frequency) return undefined;
  // A series that stops within the last period would pass for one that stood still.
  const last = datesOf(reading, column).at(-1) as string;
  return dates.find((date) => daysBetween(last, date) > Math.max(WEEKEND_DAYS, 0.8 * daysInPeriod(reading)));
}

function unusedRate(reading: Reading): string | false {
  const { name, series, history, from, to } = reading;
  const rate = series.columns.find((column) => !isFactor(column));
  if (!rate || history.riskFree.earned.subarray(from, to + 1).some((earned) => earned !== 0)) return false;
  return (
    returnsOf(reading, rate).some((earned) => earned > 0) &&
    `The series ${name} has a risk-free rate, but the study's is 0, so each alpha includes what cash earned. ` +
      `Set riskFree: { file: ..., column: ${rate}, kind: returns } with that series' file and unit.`
  );
}

function misalignment({ name, series: { days, endDays }, dating, history, dates, from }: Reading): string | false {
  const fix = 'That distorts the regression. Daily factors fit any periods.';
  if (dating.frequency === 'weekly' && isFiner('weekly', history.market.frequency))
    return `The series ${name} is weekly, and its weeks cross the ends of the study's ${history.market.frequency} periods. ${fix}`;
  if (dating.isEarly) return `The series ${name} ends its periods earlier than the data do. ${fix}`;
  const late = dates.filter((_, k) => endDays && endDays[from + k] > days[from + k]);
  return (
    late.length > 0 &&
    `The series ${name} ends ${counted(late.length, 'period')} later than the data do, first on ${late[0]}. ${fix}`
  );
}

function gapIn(reading: Reading, column: string): string | false {
  const { name, history, dates, from } = reading;
  const own = datesOf(reading, column);
  const [start, end] = [history.market.dates[from - 1] ?? dates[0], dates[dates.length - 1]];
  const longest = Math.max(HOLIDAY_DAYS, 1.5 * daysInPeriod(reading));
  const after = own.findIndex(
    (date, t) => t > 0 && date > start && own[t - 1] < end && daysBetween(own[t - 1], date) > longest,
  );
  const present = new Set(own);
  const lacking = history.market.frequency === 'daily' ? dates.filter((date) => !present.has(date)) : [];
  const where =
    after > 0
      ? `between ${own[after - 1]} and ${own[after]}`
      : lacking.length > 0 && `on ${counted(lacking.length, 'date')} of the run, first on ${lacking[0]}`;
  return where && `In the series ${name}, ${column} has no return ${where}. The regression takes it as 0 there.`;
}
