export type Decimal = 'point' | 'comma';

/** Stands for a cell that is not a number, until it is known whether the study uses that cell. */
export const NOT_A_NUMBER = Infinity;

/** CRSP's marks for a missing return, which in percent would be losses. */
export const CRSP_CODES = [-44, -55, -66, -77, -88, -99];

const [MINUS, ZERO, NINE] = [45, 48, 57];
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

const MISSING = /^(|\.{1,3}|[-–—]{1,3}|n\.?[ad]\.?|#?n\/a( n\/a)?|#n[av]|<na>|nan|nat|null|none|nil|missing)$/i;
const CURRENCY = '(?:[A-Z]{0,2}\\p{Sc}|USD|EUR|GBP|CHF|JPY|CAD|AUD|SEK|NOK|DKK|PLN|INR|CNY|zł|kr\\.?|Kč)';
const CURRENCY_MARK = new RegExp(`^([-+(]?)${CURRENCY} ?| ?${CURRENCY}(?=\\)?$)`, 'u');

/** Groups of three, or India's groups of two before the last. */
const grouped = (mark: string) => `[1-9]\\d{0,2}(?:[${mark} '’]\\d{3})+|[1-9]\\d?(?:[${mark}]\\d\\d)+[${mark}]\\d{3}`;
const spelling = (decimal: string, thousands: string) =>
  new RegExp(`^([-+]?)(?=[${decimal}]?\\d)(\\d*|${grouped(thousands)})(?:[${decimal}](\\d*))?([eE][-+]?\\d+)?$`);
const SPELLINGS = { point: spelling('.', ','), comma: spelling(',', '.') };

/**
 * The usual cell, such as -12.345, straight from the text; NaN for any other. Up to 15 digits and their power of ten
 * are exact in floating point, so the one division rounds just as `Number` does.
 */
export function plainNumber(text: string, start: number, end: number, markCode: number): number {
  const negative = text.charCodeAt(start) === MINUS;
  let digits = 0;
  let whole = 0;
  let mark = -1;
  for (let at = negative ? start + 1 : start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= NINE) {
      whole = 10 * whole + (code - ZERO);
      digits++;
    } else if (code === markCode && mark < 0) mark = at;
    else return digits > 0 && (code === 69 || code === 101) ? longNumber(text, start, end, markCode) : NaN;
  }
  if (digits === 0) return NaN;
  if (digits > 15) return longNumber(text, start, end, markCode);
  const value = mark < 0 ? whole : whole / POWERS_OF_TEN[end - mark - 1];
  return negative ? -value : value;
}

const longNumber = (text: string, start: number, end: number, markCode: number): number =>
  markCode === 46 ? Number(text.slice(start, end)) : NaN;

export const isMissing = (cell: string): boolean => MISSING.test(cell);

/** Without its currency and % sign, and with an accountant's (1.5), 1.5- or −1.5 as -1.5. */
const bare = (cell: string): string =>
  cell
    .replace(/\s/g, ' ')
    .replace(/^[−–]/, '-')
    .replace(CURRENCY_MARK, '$1')
    .replace(/ ?%(?=\)?$)/, '')
    .replace(/^\((.*)\)$|^(\d.*)-$/, '-$1$2');

/** Any spelling of a number: NaN where the cell marks a missing value, NOT_A_NUMBER for other text. It ignores a % sign. */
export function parseNumber(cell: string, decimal: Decimal): number {
  if (isMissing(cell)) return NaN;
  const match = SPELLINGS[decimal].exec(bare(cell));
  if (!match) return NOT_A_NUMBER;
  const [, sign, whole, fraction = '', exponent = ''] = match;
  const value = Number(`${sign}0${whole.replace(/\D/g, '')}.${fraction}${exponent}`);
  return Number.isFinite(value) ? value : NOT_A_NUMBER;
}

/** The decimal marks under which a cell is a number: both for 12 and for 1,234. */
export function marksThatFit(cell: string): Decimal[] {
  const text = bare(cell);
  return (['point', 'comma'] as const).filter((mark) => SPELLINGS[mark].test(text));
}

export const isNumber = (cell: string): boolean => marksThatFit(cell).length > 0;
