// An asset that has lost everything has no values after that date.
import type { AssetParts } from '../source/column.js';

/** A final run of zeros. Where a price follows a zero, the zero is a mistake. */
function firstOfFinalZeros(parts: AssetParts): string | undefined {
  if (!parts.some(({ values }) => values.includes(0))) return undefined;
  const lastPrice = datesWhere(parts, (value) => value > 0 && value < Infinity).at(-1);
  return lastPrice && datesWhere(parts, (value) => value === 0).find((date) => date > lastPrice);
}

function datesWhere(parts: AssetParts, holds: (value: number, signed: boolean) => boolean): string[] {
  return parts
    .flatMap(({ dates, values, percentSigns }) => dates.filter((_, i) => holds(values[i], percentSigns?.[i] === 1)))
    .sort();
}

/** One before `from` counts only where nothing moves after it: `from` may be there to cut off a mistake. */
function firstReturnOfMinusOne(parts: AssetParts, inPercent: boolean, from: string): string | undefined {
  if (!parts.some(({ values }) => values.includes(-1) || values.includes(-100))) return undefined;
  const lastMove = datesWhere(parts, (value) => value !== 0 && value > -1 && value < Infinity).at(-1) ?? '';
  return datesWhere(parts, (value, signed) => value === (signed || inPercent ? -100 : -1)).find(
    (date) => date >= from || date >= lastMove,
  );
}

/** The date on which an asset, given in one or more parts, loses everything. */
export const dateOfTotalLoss = (parts: AssetParts, kind: string, unit?: string, from = ''): string | undefined =>
  kind === 'prices' ? firstOfFinalZeros(parts) : firstReturnOfMinusOne(parts, unit === 'percent', from);
