// Looks for what is often wrong in market data. It only warns: a large real return is data.
import { brief, counted, InputError, type Warning } from '../../common/index.js';
import { daysBetween, type Frequency } from '../calendar/calendar.js';
import { assetStep, frequencyOfStep, isFiner, periodDays } from '../calendar/frequency.js';
import type { DataPanel } from './panel.js';

/** What the data hold for one asset, before resampling. */
export interface Coverage {
  readonly asset: string;
  readonly first: string | null;
  readonly last: string | null;
  readonly observations: number;
  /** Rows without a value between its first and its last. */
  readonly missing: number;
  readonly longestGap: number;
}

interface AssetSeries {
  readonly asset: string;
  readonly values: Float64Array;
  readonly dates: readonly string[];
  readonly noun: 'price' | 'return';
  readonly frequency: Frequency;
  readonly maxGap: number;
  /** `text` follows the asset's name. */
  warn(code: string, row: number, text: string): void;
}

/** `length` rows from row `start`. */
interface RowRange {
  readonly start: number;
  readonly length: number;
}

const SPLIT_RATIOS = [2, 3, 4, 5, 6, 7, 8, 10, 15, 20, 25, 30, 40, 50];
const UNIT_RATIOS = [100, 1000];
/** Smaller moves are never suspect: this is just short of a 3-for-2 split. */
const LEAST_JUMP = 1.47;
const MOST_JUMPS = 5;

/** One pass over an asset's values. */
function scan({ values, noun, frequency }: AssetSeries) {
  const leastStale = frequency === 'daily' ? 10 : 4;
  const gaps: RowRange[] = [];
  const stale: RowRange[] = [];
  const jumps: { row: number; growth: number; code: string; cause: string }[] = [];
  let [first, last, unchanged, changedOn] = [-1, -1, 0, 0];
  for (let t = 0; t < values.length; t++) {
    if (Number.isNaN(values[t])) continue;
    if (first < 0) first = changedOn = t;
    else {
      if (t - last > 1) gaps.push({ start: last + 1, length: t - last - 1 });
      const growth = noun === 'price' ? values[t] / values[last] : 1 + values[t];
      const isJump = growth > LEAST_JUMP || (growth < 1 / LEAST_JUMP && growth > 0);
      const suspect = isJump && causeOfJump(growth, frequency === 'daily');
      if (suspect) jumps.push({ row: t, growth, code: suspect[0], cause: suspect[1] });
      if (growth !== 1) {
        if (unchanged >= leastStale) stale.push({ start: changedOn, length: unchanged });
        unchanged = 0;
        changedOn = t;
      } else unchanged++;
    }
    last = t;
  }
  if (unchanged >= leastStale) stale.push({ start: changedOn, length: unchanged });
  return { first, last, gaps, stale, jumps };
}

const totalLength = (runs: readonly RowRange[]) => runs.reduce((sum, { length }) => sum + length, 0);
const longest = (runs: readonly RowRange[]) => runs.reduce((best, run) => (run.length > best.length ? run : best));
const others = (runs: readonly RowRange[]) => (runs.length > 1 ? ` (the longest of ${runs.length} such runs)` : '');

function warnOfGaps({ values, dates, noun, maxGap, warn }: AssetSeries, gaps: readonly RowRange[], last: number) {
  const filled = gaps.filter(({ length }) => length <= maxGap);
  const long = gaps.filter(({ length }) => length > maxGap);
  const rule = `Its last price is carried for up to ${counted(maxGap, 'row')} (maxGap)`;
  if (filled.length > 0) {
    const when = totalLength(filled) > 1 ? `${counted(totalLength(filled), 'date')}, first on ` : '';
    warn('GAP_FILLED', filled[0].start, `has no ${noun} on ${when}${dates[filled[0].start]}. ${rule}.`);
  }
  if (long.length > 0) {
    const { start, length } = longest(long);
    const gap = `has no ${noun} from ${dates[start]} to ${dates[start + length - 1]}${others(long)}`;
    const effect = 'after a period with none it counts as delisted, and needs a full window again';
    warn('LONG_GAP', start, `${gap}. ${rule}; ${effect}.`);
  }
  if (values[last] === (noun === 'price' ? 0 : -1)) {
    const loss = `has a ${noun} of ${noun === 'price' ? '0' : '-100%'} on ${dates[last]}: a total loss`;
    const cure = `If the ${noun} is only unknown, leave the cell empty.`;
    warn('TOTAL_LOSS', last, `${loss}, after which its values are ignored. ${cure}`);
  } else if (last < dates.length - 1) {
    warn('ENDS_EARLY', last, `has no ${noun} after ${dates[last]}. ${rule}; then it counts as delisted.`);
  }
}

/** The code of the warning and the likely cause, if the move is suspect. */
function causeOfJump(growth: number, isDaily: boolean): [string, string] | undefined {
  const size = Math.max(growth, 1 / growth);
  const near = (ratios: number[], tolerance: number) => ratios.find((ratio) => Math.abs(size / ratio - 1) <= tolerance);
  const unit = near(UNIT_RATIOS, 0.3);
  if (unit)
    return ['UNIT_CHANGE', `, which looks like a change of unit by a factor of ${unit}, as between pence and pounds`];
  const split = near(SPLIT_RATIOS, 0.05) ?? (isDaily && growth < 1 ? near([1.5], 0.01) : undefined);
  if (!split) return size > (isDaily ? 2.5 : 5) ? ['LARGE_JUMP', ''] : undefined;
  const name = split === 1.5 ? '3-for-2' : growth < 1 ? `${split}-for-1` : `1-for-${split} reverse`;
  return ['POSSIBLE_SPLIT', `, which may be an unadjusted ${name} split`];
}

function examine(series: AssetSeries, target: Frequency): Coverage {
  const { asset, dates, values, noun, frequency, warn } = series;
  const { first, last, gaps, stale, jumps } = scan(series);
  if (first < 0) {
    warn('NO_VALUES', first, `has no ${noun}s, and is never held.`);
    return { asset, first: null, last: null, observations: 0, missing: 0, longestGap: 0 };
  }
  for (const { row, growth, code, cause } of jumps.slice(0, MOST_JUMPS)) {
    const move = `moves by ${growth > 1 ? '+' : ''}${brief(Math.round(1000 * (growth - 1)) / 10)}% on ${dates[row]}`;
    warn(code, row, `${move}${cause}. It is used as it stands: correct the data unless the move is real.`);
  }
  const missing = totalLength(gaps);
  const own = missing > 0 ? frequencyOfStep(assetStep(dates, values)) : frequency;
  if (isFiner(target, own)) {
    const text = `has ${own} ${noun}s from ${dates[first]}, among ${target} data. Set frequency: ${own}.`;
    warn('MIXED_FREQUENCIES', first, text);
  }
  warnOfGaps(series, gaps, last);
  if (stale.length > 0) {
    const { start, length } = longest(stale);
    const text = `does not move for ${length} rows after ${dates[start]}${others(stale)}. Stale prices understate risk.`;
    warn('STALE_PRICES', start, text);
  }
  const [observations, longestGap] = [last - first + 1 - missing, gaps.length > 0 ? longest(gaps).length : 0];
  return { asset, first: dates[first], last: dates[last], observations, missing, longestGap };
}

/** Stretches that the whole table lacks. The return across one counts as a single period. */
function calendarWarnings(dates: readonly string[], frequency: Frequency): Warning[] {
  const mostDays = frequency === 'daily' ? 12 : 1.6 * periodDays(frequency);
  const after = [...dates.keys()].filter((t) => t > 0 && daysBetween(dates[t - 1], dates[t]) > mostDays);
  if (after.length === 0) return [];
  const [t] = after;
  const more = after.length > 1 ? ` (the first of ${after.length} such gaps)` : '';
  const message = `The ${frequency} data have no row between ${dates[t - 1]} and ${dates[t]}${more}. That counts as one period.`;
  return [{ code: 'CALENDAR_GAP', message, date: dates[t] }];
}

function firstValues(column: Float64Array, count: number): number[] {
  const values: number[] = [];
  for (let t = 0; t < column.length && values.length < count; t++)
    if (Number.isFinite(column[t])) values.push(column[t]);
  return values;
}

/** The kind and the unit are never guessed, but values that cannot be returns are not taken for them. */
export function checkReturns({ assets, dates, columns }: DataPanel, frequency: Frequency): Warning[] {
  const sample = columns.slice(0, 20).flatMap((column) => firstValues(column, 250));
  const typical = new Float64Array(sample).map(Math.abs).sort()[sample.length >> 1];
  const found = `The typical return of ${assets.length > 1 ? 'these assets' : assets[0]} from ${dates[0]} is ${brief(100 * typical)}% a period`;
  if (sample.length >= 10 && typical > 0.5 && sample.every((value) => value > 0)) {
    const cure =
      'If the values are prices, set kind: prices; if percentages, unit: percent; if gross returns, subtract 1.';
    throw new InputError('NOT_RETURNS', `${found}, and none is a loss. ${cure}`);
  }
  if (!(typical > 0.1 * Math.sqrt(Math.sqrt(periodDays(frequency))))) return [];
  return [
    { code: 'LARGE_RETURNS', message: `${found}. Check kind and unit: the values may be prices or percentages.` },
  ];
}

/** Each asset's coverage and the warnings, for data at `frequency` that will be used at `target`. */
export function assess(panel: DataPanel, frequency: Frequency, target: Frequency, maxGap: number) {
  const { assets, dates, columns } = panel;
  const noun = panel.kind === 'prices' ? 'price' : 'return';
  const warnings = noun === 'return' ? checkReturns(panel, frequency) : [];
  warnings.push(...calendarWarnings(dates, frequency));
  const coverage = assets.map((asset, j) => {
    const warn = (code: string, row: number, text: string) =>
      warnings.push({ code, message: `${asset} ${text}`, asset, ...(row >= 0 && { date: dates[row] }) });
    return examine({ asset, values: columns[j], dates, noun, frequency, maxGap, warn }, target);
  });
  // Only the first few are printed, so the routine ones go last.
  const isRoutine = ({ code }: Warning) => Number(code === 'GAP_FILLED' || code === 'STALE_PRICES');
  return { coverage, warnings: warnings.sort((a, b) => isRoutine(a) - isRoutine(b)) };
}
