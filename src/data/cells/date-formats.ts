import { InputError, quoted } from '../../common/index.js';
import { isoDate } from '../calendar/calendar.js';
import { EXCEL_DAYS, UNIX_TIMES, YEAR_POINT_MONTH } from './counted-dates.js';
import type { Clock, DateFormat } from './date-format.js';
import { monthOf } from './months.js';

const yearOf = (text: string) => Number(text) + (text.length > 2 ? 0 : Number(text) < 50 ? 2000 : 1900);

/** `order` names the pattern's groups: year, month, day or quarter. A date without a day is its period's last. */
function format(name: string, order: string, source: string, weak = false): DateFormat {
  const [y, m, d, q] = [...'ymdq'].map((part) => order.indexOf(part) + 1);
  const toIso = (match: RegExpExecArray) => {
    const month = m ? monthOf(match[m]) : q ? 3 * Number(match[q]) : 12;
    return isoDate(yearOf(match[y]), month, d ? Number(match[d]) : undefined);
  };
  return { name, pattern: new RegExp(`^${source}$`, 'iu'), toIso, weak, hasWord: source.includes(WORD) };
}

const YEAR = '((?:1[6-9]|2[01])\\d\\d)';
const ANY_YEAR = '(\\d{4}|\\d\\d)';
const SMALL = '(\\d\\d?)';
const PAIR = '(\\d\\d)';
const DAY = '(\\d\\d?)(?:st|nd|rd|th|er)?';
const WORD = '(\\p{L}{3,12})';
const MARK = '(?:[-/.] ?| )';
const GAP = "(?:[-/., ']{0,3}|\\.? de )";

export const DATE_FORMATS: readonly DateFormat[] = [
  format('yyyy-MM-dd', 'ymd', `(\\d{4})(?:${MARK}|年|년 ?)${SMALL}(?:${MARK}|月|월 ?)${SMALL}[.日일]?`),
  format('dd.MM.yyyy', 'dmy', `${SMALL}\\. ?${SMALL}\\. ?${ANY_YEAR}\\.?`),
  format('MM.dd.yyyy', 'mdy', `${SMALL}\\.${SMALL}\\.${YEAR}`),
  format('dd/MM/yyyy', 'dmy', `${SMALL}[-/ ]${SMALL}[-/ ]${ANY_YEAR}`),
  format('MM/dd/yyyy', 'mdy', `${SMALL}[-/ ]${SMALL}[-/ ]${ANY_YEAR}`),
  format('yy/MM/dd', 'ymd', `${PAIR}[-/.]${PAIR}[-/.]${PAIR}`),
  format('d MMM yyyy', 'dmy', `${DAY}${GAP}${WORD}${GAP}${ANY_YEAR}`),
  format('MMM d, yyyy', 'mdy', `${WORD}${GAP}${DAY}[-/., ]{1,3}${ANY_YEAR}`),
  format('yyyy MMM d', 'ymd', `${YEAR}${GAP}${WORD}${GAP}${DAY}`),
  format('yyyyMMdd', 'ymd', `${YEAR}${PAIR}${PAIR}(?:\\.0)?`),
  format('yyyy-MM', 'ym', `${YEAR}(?:[-/:年]|[- ]?M)${SMALL}月?`),
  format('MM/yyyy', 'my', `${SMALL}[-/]${YEAR}`),
  format('MMM yyyy', 'my', `${WORD}${GAP}${ANY_YEAR}`),
  format('yyyy MMM', 'ym', `${YEAR}${GAP}${WORD}`),
  format('yyyy-Qq', 'yq', `${YEAR}[-: ]?Q([1-4])`),
  format('Qq yyyy', 'qy', `Q([1-4])[-/ ]?${YEAR}`),
  format('yyyyMM', 'ym', `${YEAR}${PAIR}`, true),
  YEAR_POINT_MONTH,
  format('yyyy', 'y', YEAR, true),
  EXCEL_DAYS,
  ...UNIX_TIMES,
];

const STRFTIME: Record<string, string> = { Y: 'yyyy', y: 'yy', m: 'MM', d: 'dd', e: 'd', b: 'MMM', B: 'MMM' };

/** The format that a user names, in Luxon's letters (dd/MM/yyyy, in either case) or strftime's (%d/%m/%Y). */
export function namedFormat(dateFormat: string): DateFormat {
  const letters = dateFormat.replace(/%(.)/g, (_, letter: string) => STRFTIME[letter] ?? letter).toLowerCase();
  const parts = letters.replace(/[ 't]+h.*$/, '').match(/y+|m+|d+|[^ymd]+/g) ?? [];
  const order = parts.flatMap((part) => (/^[ymd]/.test(part) ? part[0] : [])).join('');
  if (!['dmy', 'my', 'y'].includes([...order].sort().join(''))) {
    throw new InputError(
      'BAD_DATE_FORMAT',
      `dateFormat ${quoted(dateFormat)} is no date format. Write one like dd/MM/yyyy.`,
    );
  }
  const packed = parts.length === order.length;
  const source = parts.map((part) => {
    if (part[0] === 'y') return packed ? `(\\d{${part.length === 2 ? 2 : 4}})` : ANY_YEAR;
    if (part.startsWith('mmm')) return WORD;
    return /^[md]/.test(part) ? (packed ? PAIR : SMALL) : '[^\\d]{1,4}?';
  });
  return format(dateFormat, order, source.join(''));
}

/** The date as written, without its weekday, time or offset: converting it could move it to another day. */
export function datePart(cell: string): string {
  if (cell.length <= 10) return cell;
  return cell
    .slice(0, 80)
    .replace(/\s+/g, ' ')
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i, '')
    .replace(
      /(,? |T)\d\d?:\d\d[^;,|]*$| \d\d?[- ]?[AP]M$|T\d{4,6}Z?$|(?<=^\d{8}) \d{6}$|(?<=\d)(Z| UTC|[+-]\d\d:\d\d)$/i,
      '',
    );
}

const TIME =
  /(?:T| (?=\d\d?:|\d{6}$))(\d\d?):?(\d\d)(?::?(\d\d))?[.\d]* ?([AP]M)? ?(Z|UTC|GMT)? ?(?:([+-])(\d\d):?(\d\d)?)?/i;

export function clockOf(cell: string, format: DateFormat): Clock | undefined {
  if (format.clockOf) return format.clockOf(cell);
  const match = TIME.exec(cell.slice(0, 80).replace(/( \d\d?)[- ]?(?=[AP]M$)/i, '$1:00'));
  if (!match) return undefined;
  const [, hours, minutes, seconds = 0, half, utc, sign, offsetHours, offsetMinutes = 0] = match;
  const whole = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const offset = Number(`${sign}1`) * (Number(offsetHours) + Number(offsetMinutes) / 60);
  return { hour: whole + Number(minutes) / 60 + Number(seconds) / 3600, offset: sign ? offset : utc ? 0 : undefined };
}

export function parseDate(cell: string, { pattern, toIso, hasWord }: DateFormat): string | undefined {
  // A pattern of the world's letters takes a millisecond or two to compile, and most files need none.
  if (hasWord && /^[-+\d.,/: ]*$/.test(cell)) return undefined;
  const match = pattern.exec(datePart(cell));
  return match ? toIso(match) : undefined;
}

/** The first format in which a cell is a date, if there is one. */
export type DateRecogniser = (cell: string) => DateFormat | undefined;

export function dateRecogniser(dateFormat?: string): DateRecogniser {
  const formats = dateFormat ? [namedFormat(dateFormat), ...DATE_FORMATS] : DATE_FORMATS;
  return (cell) =>
    cell.length >= 4 && /\d\d/.test(cell) ? formats.find((format) => parseDate(cell, format)) : undefined;
}
