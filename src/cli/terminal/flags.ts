// The options that several commands share.
import { InvalidArgumentError, Option } from 'commander';

export function countFlag(text: string): number {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, 1 or more.');
}

export function numberFlag(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number.');
}

/** The flag that sets an option: --date-format for dateFormat. */
export const flagOf = (key: PropertyKey): string => `--${String(key).replace(/[A-Z]/g, '-$&').toLowerCase()}`;

export const repeated =
  <Value>(parse: (text: string) => Value) =>
  (text: string, earlier: readonly Value[] = []): Value[] => [...earlier, parse(text)];

export const dbOption = () => new Option('--db <file>', 'the SQLite file of runs').default('tailwalk.db');

export const outOption = () => new Option('--out <file>', 'the HTML report (default: in reports/)');

export const jsonOption = () => new Option('--json', 'print one JSON document');

export const setOption = (example = 'costs.bps=10') =>
  new Option('--set <key=value>', `override a key of the study, such as ${example}; may be repeated`).argParser(
    repeated(String),
  );

export const workersOption = (fallback: string) =>
  new Option('--workers <count>', `how many threads compute (default: ${fallback})`).argParser(countFlag);
