// Numbers and lists as the verdict prints them, the same in any locale.

import { brief, formatCount, inPercent } from '../common/index.js';

const MAX_NAMES = 4;
const LONGEST_IN_HEADLINE = 36;

/** False where there is nothing to say. */
export type Sentence = string | false;

export const namesOf = (named: readonly { name: string }[]): string[] => named.map(({ name }) => name);

/** "A", "A and B", "A, B and C", or "A, B, C and 12 others". */
export function listOf(names: readonly string[]): string {
  const shown =
    names.length > MAX_NAMES
      ? [...names.slice(0, MAX_NAMES - 1), `${formatCount(names.length - MAX_NAMES + 1)} others`]
      : names;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} and ${shown[shown.length - 1]}`;
}

/** Whether the names are short enough not to bury a headline. */
export const fitHeadline = (names: readonly string[]): boolean => listOf(names).length <= LONGEST_IN_HEADLINE;

/** The names, then the verb that agrees with them. */
export const listAndVerb = (names: readonly string[], singular: string, plural: string): string =>
  `${listOf(names)} ${names.length === 1 ? singular : plural}`;

/** Two decimals, or one significant digit where that would show a figure as nothing. */
export function decimal(value: number): string {
  const size = Math.abs(value);
  const digits = size >= 0.005 || size < 1e-6 ? size.toFixed(2) : size.toPrecision(1);
  return value <= -1e-6 ? `−${digits}` : digits;
}

/** Rounding never turns a likelihood into a certainty. */
export function percent(share: number): string {
  if (share > 0.99 && share < 1) return 'over 99%';
  return share > 0 && share < 0.01 ? 'under 1%' : `${Math.round(100 * share)}%`;
}

const LARGE_NUMBERS = [
  [1e12, 'trillion'],
  [1e9, 'billion'],
  [1e6, 'million'],
] as const;

/** A sum such as "250,000" or "1.5 billion". */
export function money(amount: number): string {
  const [unit, word] = LARGE_NUMBERS.find(([least]) => amount >= least) ?? [1, ''];
  return `${String(brief(amount / unit)).replace(/^\d+/, formatCount)} ${word}`.trim();
}

const pValue = (p: number): string => (p < 0.001 ? 'p < 0.001' : `p = ${p.toFixed(p < 0.1 ? 3 : 2)}`);

/** Such as "95% interval 0.10 to 0.50, p = 0.010, adjusted p = 0.030". */
export function testInWords(
  test: { interval: { lower: number; upper: number }; pValue: number; adjustedPValue: number },
  significance: number,
): string {
  const range = `${inPercent(1 - significance)} interval ${decimal(test.interval.lower)} to ${decimal(test.interval.upper)}`;
  const [alone, adjusted] = [pValue(test.pValue), pValue(test.adjustedPValue)];
  return `${range}, ${adjusted === alone ? alone : `${alone}, adjusted ${adjusted}`}`;
}
