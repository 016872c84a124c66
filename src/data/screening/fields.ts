// Columns that hold another fact about an asset than its price or return.
import { correlation, median } from '../../math/index.js';
import { isField, mentionsVolume } from '../source/fields.js';
import type { ColumnSample, Screen } from './sample.js';

const FEWEST_ROWS = 8;
/** In a table with more columns than this, some would pass for a bar or a pair by chance. */
const MOST_FIELDS = 8;

/** Does it leap about a level, where a price would wander? */
function isNoisy(sample: ColumnSample): boolean {
  const { values } = sample;
  if (values.length < FEWEST_ROWS || sample.shareOfMovesOver(0.05) < 0.5) return false;
  if (sample.shareOfMovesOver(0.14 * sample.stepDays ** 0.25) >= 0.5 && values.length >= 12) return true;
  const persistence = correlation(values.slice(1), values.slice(0, -1));
  return persistence < (values.length >= 40 ? 0.5 : 0) && sample.stepDays < 8;
}

export const volumes: Screen = (sample, { arePrices, siblings }) => {
  const isHeaded = mentionsVolume(sample.column.name) && !sample.hasTicker;
  if (!arePrices && !(isHeaded && sample.areWhole)) return undefined;
  if (sample.values.some((value) => value < 0) || sample.column.percentSigns) return undefined;
  const leaps = isNoisy(sample);
  if (isHeaded && (leaps || sample.areWhole)) return { what: 'volumes', isSure: true };
  if (!leaps) return undefined;
  // Beside others that leap as much, it is only one of a wild market.
  if (siblings.slice(0, MOST_FIELDS).every(isNoisy)) return undefined;
  const isSure = sample.areWhole && sample.values.length >= 20 && median(sample.values) >= 1000 && !sample.hasTicker;
  return { what: isSure ? 'volumes' : 'volumes, as it leaps from row to row', isSure };
};

/** Among prices, a column with losses that follows another's moves. */
export const changes: Screen = (sample, { arePrices, siblings }) => {
  const { rows, column } = sample;
  if (!arePrices || rows.length < 5 || !sample.values.some((value) => value < 0)) return undefined;
  const follows = ({ column: { values } }: ColumnSample) =>
    [-1, 1].some((earlier) => {
      const known = rows.filter((i) => values[i] > 0 && values[i + earlier] > 0);
      const own = known.map((i) => column.values[i]);
      const moves = [(i: number) => values[i] - values[i + earlier], (i: number) => values[i] / values[i + earlier]];
      return known.length >= 4 && moves.some((move) => correlation(own, known.map(move)) > 0.99);
    });
  const source = siblings.find(follows);
  return source && { what: `the changes of ${source.column.name}`, isSure: true };
};

export const levelsAmongReturns: Screen = ({ values }, { arePrices, inPercent, siblings }) => {
  if (arePrices || values.length < FEWEST_ROWS || !values.every((value) => value > (inPercent ? 5 : 0.5)))
    return undefined;
  const hasLosses = siblings.some((other) => other.values.some((value) => value < 0));
  return hasLosses ? { what: 'prices or other levels, and not returns', isSure: false } : undefined;
};

/** A fund's net assets, or a market capitalisation. */
export const sizes: Screen = ({ values }, { arePrices, siblings }) => {
  if (!arePrices || !(values[0] >= 1e6) || siblings.length === 0) return undefined;
  const usual = Math.min(...siblings.slice(0, MOST_FIELDS).map((other) => other.values[0]));
  return values[0] > 1e5 * usual || (values[0] >= 1e8 && values[0] > 1e3 * usual)
    ? { what: 'sizes or volumes, as it is so large', isSure: false }
    : undefined;
};

export const fieldHeaders: Screen = ({ column: { name } }) => {
  // LOW and OPEN are tickers, and Value is a style.
  const isHeaded = (isField(name) && name !== name.toUpperCase() && name !== 'Value') || /(^|[._ ])volume$/i.test(name);
  if (isHeaded) return { what: 'one field of an asset, to judge by its header', isSure: false };
  return /^(total|sum|average|mean)$/i.test(name) && name !== name.toUpperCase()
    ? { what: 'a total of the others', isSure: false }
    : undefined;
};

/** A high above a close and a low, or a fund's price beside its net asset value. */
export const pricesOfOneAsset: Screen = (sample, { arePrices, siblings }) => {
  if (!arePrices || siblings.length >= 2 * MOST_FIELDS || sample.values.length < FEWEST_ROWS) return undefined;
  const { values } = sample.column;
  const moves = sample.values.slice(1).map((value, k) => Math.abs(value / sample.values[k] - 1));
  const gapsTo = ({ column }: ColumnSample) => sample.rows.map((i) => values[i] / column.values[i] - 1);
  const near = siblings.filter((other) => median(gapsTo(other).map(Math.abs)) < 4 * median(moves));
  const [below, above] = [1, -1].map((sign) =>
    near.find(
      (other) =>
        gapsTo(other).some(Boolean) && sample.always((value, i) => sign * (value - other.column.values[i]) >= 0),
    ),
  );
  if (below && above && sample.values.length >= 20)
    return {
      what: `a price between its own high and low, ${above.column.name} and ${below.column.name}`,
      isSure: false,
    };
  if (sample.hasTicker || siblings.length > 3) return undefined;
  const twin = near.find(
    (other) =>
      other.column.name < sample.column.name &&
      gapsTo(other).some(Boolean) &&
      Math.max(...gapsTo(other).map(Math.abs)) < median(moves),
  );
  return twin && { what: `another price of ${twin.column.name}, which it follows closely`, isSure: false };
};
