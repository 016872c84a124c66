// From observations to one return for each period. Each period is settled from its own rows and earlier ones alone, so
// a hole and a delisting look alike until prices resume: either way the last price is carried for `maxGap` rows.
import { periodEnds, type Frequency } from '../calendar/calendar.js';
import { assetStep, frequencyOfStep, isRegular } from '../calendar/frequency.js';
import type { DataPanel } from './panel.js';

const BLOCK_COLUMNS = 16;

/**
 * Weekly or monthly series from different exchanges end their periods on different days. Where no asset has two
 * values in a period before the last, its rows are one observation, dated by the last of them.
 */
function mergeStaggeredRows(panel: DataPanel, frequency: Frequency): DataPanel {
  const ends = periodEnds(panel.dates, frequency);
  if (ends.length === panel.dates.length) return panel;
  const columns: Float64Array[] = [];
  for (const column of panel.columns) {
    const periods = ends.map((end, k) => column.subarray(k ? ends[k - 1] + 1 : 0, end + 1).filter(Number.isFinite));
    const canSupersede = (k: number) => panel.kind === 'prices' && k === ends.length - 1;
    if (periods.some((values, k) => values.length > 1 && !canSupersede(k))) return panel;
    columns.push(Float64Array.from(periods, (values) => values.at(-1) ?? NaN));
  }
  return { ...panel, dates: ends.map((t) => panel.dates[t]), columns };
}

/** The panel with one row for each of its own periods. */
export function regularise(panel: DataPanel): DataPanel {
  const steps = panel.columns.slice(0, 100).map((column) => assetStep(panel.dates, column));
  const finest = Math.min(...steps.filter(Number.isFinite));
  return isRegular(finest) ? mergeStaggeredRows(panel, frequencyOfStep(finest)) : panel;
}

/** `ends` has the last row of each period. */
type ToPeriods = (values: Float64Array, ends: readonly number[], maxGap: number, into: Float64Array) => void;

/** Fills `into` with each period's last price, or the one carried into it. */
export const closingPrices: ToPeriods = (prices, ends, maxGap, into) => {
  let lastSeen = -Infinity;
  for (let k = 0, t = 0; k < ends.length; k++) {
    const start = t;
    for (; t <= ends[k]; t++) if (!Number.isNaN(prices[t])) lastSeen = t;
    into[k] = lastSeen >= start || ends[k] - lastSeen <= maxGap ? prices[lastSeen] : NaN;
  }
};

/** Fills `into` with one return for each period after the first. */
export const returnsFromPrices: ToPeriods = (prices, ends, maxGap, into) => {
  const closes = new Float64Array(ends.length);
  closingPrices(prices, ends, maxGap, closes);
  for (let k = 1; k < ends.length; k++) into[k - 1] = closes[k] / closes[k - 1] - 1;
};

/** A period in which an asset starts has no return, as it would have none from prices. One in which it ends has. */
export const compoundReturns: ToPeriods = (returns, ends, maxGap, into) => {
  let lastSeen = -Infinity;
  for (let k = 0, t = 0; k < ends.length; k++) {
    const start = t;
    const isListed = !Number.isNaN(returns[start]) || start - 1 - lastSeen <= maxGap;
    let total = 0;
    for (; t <= ends[k]; t++) {
      if (Number.isNaN(returns[t])) continue;
      total = lastSeen >= start ? (1 + total) * (1 + returns[t]) - 1 : returns[t];
      lastSeen = t;
    }
    into[k] = isListed && (lastSeen >= start || ends[k] - lastSeen <= maxGap) ? total : NaN;
    // Nothing is left to carry after a total loss.
    if (returns[lastSeen] === -1) lastSeen = -Infinity;
  }
};

/** A table row by row, from a function that writes one column. A few are written at a time, to suit the processor's cache. */
export function fromColumns(rows: number, width: number, write: (column: number, into: Float64Array) => void) {
  const table = new Float64Array(rows * width);
  const block = Array.from({ length: BLOCK_COLUMNS }, () => new Float64Array(rows));
  for (let first = 0; first < width; first += BLOCK_COLUMNS) {
    const count = Math.min(BLOCK_COLUMNS, width - first);
    for (let j = 0; j < count; j++) write(first + j, block[j]);
    for (let t = 0; t < rows; t++) for (let j = 0; j < count; j++) table[t * width + first + j] = block[j][t];
  }
  return table;
}
