import { formatCount, InputError } from '../../common/index.js';

/** Well above real use, and low enough that a wrong file is refused before it fills the memory. */
export const LIMITS = {
  /** Of one file, before and after decompression. */
  bytes: 256 * 2 ** 20,
  /** Of one file. A long table has one for each asset and date. */
  rows: 10_000_000,
  assets: 10_000,
  /** Of one file, which may have several fields for each asset. */
  columns: 100_000,
  /** In one stretch of a file. */
  'rows without a date': 10_000,
  dates: 200_000,
  /** Of one file, and of the table of dates by assets. */
  cells: 60_000_000,
} as const;

export function tooLarge(source: string, maxBytes: number): InputError {
  const limit = maxBytes >= 2 ** 20 ? `${Math.round(maxBytes / 2 ** 20)} MB` : `${formatCount(maxBytes)} bytes`;
  return new InputError('TOO_LARGE', `${source} is too large: the limit is ${limit}. Check that it is the right file.`);
}

export function checkLimit(what: Exclude<keyof typeof LIMITS, 'bytes'>, count: number, source: string): void {
  if (count <= LIMITS[what]) return;
  const problem = `${source} has too many ${what}: the limit is ${formatCount(LIMITS[what])}`;
  const cure =
    what === 'rows without a date'
      ? 'Remove the text, or set header to the row that names the columns'
      : 'Keep only the assets and dates that you need';
  throw new InputError('TOO_LARGE', `${problem}. ${cure}.`);
}
