// Numbers, names and lists as messages give them, the same in any locale.
const LONGEST_QUOTE = 60;
const MOST_LISTED = 8;

/** A user's text within a message. */
export const quoted = (text: string): string =>
  JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);

/** With commas between the thousands. */
export const formatCount = (count: number | string): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');

export const counted = (count: number, noun: string): string =>
  `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;

export function listed(names: readonly string[]): string {
  const rest = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : '';
  return `${names.slice(0, MOST_LISTED).join(', ')}${rest}`;
}

/** A computed number, without the noise of its last digits. */
export const brief = (value: number): number => Number(value.toPrecision(6));

/** A fraction that the user chose, such as 2.5%, in full. */
export const inPercent = (share: number): string => `${Number((100 * share).toPrecision(8))}%`;

/** The last part of a path. */
export const fileName = (path: string): string => path.split(/[\\/]/).findLast(Boolean) ?? path;

/** A number with just enough digits to tell it from the limit that it breaks. */
export function apartFrom(limit: number, value: number): number {
  let digits = 6;
  while (digits < 17 && value.toPrecision(digits) === limit.toPrecision(digits)) digits++;
  return Number(value.toPrecision(digits));
}

/** A smaller weight prints as 0.00%, and is a solver's rounding. */
export const SMALLEST_WEIGHT = 5e-5;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
