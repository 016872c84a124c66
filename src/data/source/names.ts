import { InputError, quoted, suggest } from '../../common/index.js';

/** What two spellings of one asset's name have in common. */
export const nameKey = (name: string | number): string => String(name).trim().normalize('NFKC').toLowerCase();

/** A header without its case, accents, punctuation and units: `Adj. Close (USD)` gives `adjclose`. Yahoo's page adds a sentence. */
export const headerKey = (header: string): string =>
  header
    .normalize('NFKD')
    .toLowerCase()
    .replace(/^\d\. /, '')
    .replace(/(?<=close) ?(adjusted )?close price adjusted for .*/, '')
    .replace(/\((分配金.*再投資).*\)$/, '$1')
    .replace(/(?<=\S) ?[([][^([]{0,40}[)\]]$/, '')
    .replace(/[^\p{L}\p{N}%]/gu, '');

/** Finds names whatever their letter case, and refuses an unknown one with a suggestion. `key` is the list that chose `known`, if any. */
export function nameFinder(known: readonly string[], key?: string): (name: string | number, place: string) => number {
  const positions = new Map(known.map((name, position) => [nameKey(name), position]));
  return (name, place) => {
    const position = positions.get(nameKey(name));
    if (position !== undefined) return position;
    const cure = suggest(String(name).slice(0, 100), known);
    throw new InputError(
      'UNKNOWN_NAME',
      `${place}: there is no ${quoted(String(name))} in ${key ?? 'the data'}. ${cure}${key ? ` Or add it to ${key}.` : ''}`,
    );
  };
}
