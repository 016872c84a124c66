import { Info } from 'luxon';

const OTHER_LANGUAGES = ['de', 'de-AT', 'fr', 'es', 'it', 'pt', 'nl', 'pl', 'sv', 'da'];

const months = new Map<string, number>([['mrz', 3]]);
let foreignMonths: string[][] | undefined;

const unaccented = (word: string) => word.normalize('NFD').replace(/\P{L}/gu, '').toLowerCase();

const monthNames = (locale: string) => Info.monthsFormat('long', { locale }).map(unaccented);

/** 1 to 12 from a month's number, name or abbreviation; 0 for any other word. */
export function monthOf(text: string): number {
  if (text.length <= 2) return Number(text);
  const word = unaccented(text);
  const among = (names: string[]) => names.findIndex((name) => name.startsWith(word)) + 1;
  const abroad = () => (foreignMonths ??= OTHER_LANGUAGES.map(monthNames)).map(among).find(Boolean) ?? 0;
  const month = months.get(word) ?? (among(monthNames('en')) || abroad());
  if (month) months.set(word, month);
  return month;
}
