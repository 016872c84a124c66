// What tells stored runs apart, for `runs` and `compare`.
import { groupBy } from '../../common/index.js';
import type { Difference } from '../../evaluate/index.js';
import { isMapping } from '../../study/index.js';
import { writtenSettings, type WrittenSettings } from './written-settings.js';

export interface RunInputs {
  readonly id?: number;
  readonly study: unknown;
  readonly dataHash: string;
  /** A figure for each strategy. They show a change that left no other trace, as in a plugin's code. Empty if unfinished. */
  readonly results: readonly (number | null)[];
}

export const DIFFERENCE_WORDS = {
  default: 'default',
  included: 'included',
  notIncluded: 'not included',
  /** For the data or the results of a run whose settings would change them anyway. */
  notComparable: 'not comparable',
  /** These two stand where a setting would. */
  data: 'data (contents)',
  results: 'results (a plugin, a file or tailwalk changed)',
} as const;

/** A value for each run. */
type Row<Value> = readonly [setting: string, values: readonly Value[]];

/** Stands for each setting of a strategy that a run does not have. */
const ABSENT = Symbol('absent');

export function settingDifferences(runs: readonly RunInputs[]): Difference[] {
  const written = runs.map(({ study }) => writtenSettings(study));
  const studies = written.map(({ study }) => study);
  const rows = [...dataRows(runs, written), ...rowsOf([], studies, 0), ...strategyRows(written)];
  return [...rows, ...resultRows(runs, written)].map(([setting, values]) => ({
    setting,
    values: Object.fromEntries(runs.map(({ id }, i) => [String(id), values[i]])),
  }));
}

function strategyRows(written: readonly WrittenSettings[]): Row<string>[] {
  const { included, notIncluded } = DIFFERENCE_WORDS;
  return [...new Set(written.flatMap(({ strategies }) => [...strategies.keys()]))].flatMap((name) => {
    const specs = written.map(({ strategies }) => strategies.get(name) ?? ABSENT);
    const presence: Row<string> = [
      `strategies.${name}`,
      specs.map((spec) => (spec === ABSENT ? notIncluded : included)),
    ];
    return [...(specs.includes(ABSENT) ? [presence] : []), ...rowsOf(['strategies', name], specs, 0)];
  });
}

/** `depth` is 0 for a study or a strategy, and 1 for a section of it such as `costs`. */
function rowsOf(path: readonly string[], values: readonly unknown[], depth: number): Row<string>[] {
  const present = values.filter((value) => value !== ABSENT);
  if (new Set(present.map((value) => JSON.stringify(value))).size < 2) return [];
  // A missing section has all its defaults. Deeper down, a missing mapping is turned off, and a parameter is one value.
  const hasKeys =
    depth < 2
      ? present.every((value) => value === undefined || isMapping(value))
      : present.every(isMapping) && path.at(-2) !== 'params';
  if (!hasKeys) return [[path.join('.'), values.map((value) => inWords(value))]];
  return [...new Set(present.filter(isMapping).flatMap(Object.keys))].flatMap((key) => {
    const parts = values.map((value) => (isMapping(value) ? value[key] : value));
    return rowsOf([...path, key], parts, depth + 1);
  });
}

function inWords(value: unknown, isNested = false): string {
  if (value === ABSENT) return DIFFERENCE_WORDS.notIncluded;
  if (value === undefined) return DIFFERENCE_WORDS.default;
  if (Array.isArray(value)) {
    const items = value.map((item) => inWords(item, value.length > 1)).join(', ');
    return isNested ? `[${items}]` : items || 'none';
  }
  if (!isMapping(value)) return typeof value === 'string' ? value : JSON.stringify(value);
  const pairs = Object.entries(value).map(([key, part]) => `${key}: ${inWords(part, true)}`);
  return isNested ? `{${pairs.join(', ')}}` : pairs.join(', ') || 'with its defaults';
}

/** For each run, the `effects` of all the runs that have its `causes`. More than one means that something else changed. */
function effectsOfLike(causes: readonly string[], effects: readonly (string | undefined)[]): string[][] {
  const groups = groupBy([...causes.keys()], (i) => causes[i]);
  return causes.map((cause) => [...new Set(groups.get(cause)?.flatMap((i) => effects[i] ?? []))]);
}

const sortedStrategies = ({ strategies }: WrittenSettings) => [...strategies].sort(([a], [b]) => (a < b ? -1 : 1));

/** Whether a `window` is 0, or a grid tries that, anywhere in `value`. */
function hasEmptyWindow(value: unknown, isWindow = false): boolean {
  if (typeof value !== 'object' || value === null) return isWindow && value === 0;
  return Object.entries(value).some(([key, part]) => hasEmptyWindow(part, isWindow || key.startsWith('window')));
}

/** All that goes into the data's hash besides the files. Strategies add to it if they need no window, or track a series. */
function dataSettings(written: WrittenSettings): string {
  const { data, series, currency, riskFree, cashAsset, benchmark, window } = written.study;
  const needs = { window, benchmark, strategies: sortedStrategies(written) };
  const mayAdd = hasEmptyWindow(needs) || isMapping(benchmark);
  return JSON.stringify([data, series, currency, riskFree, cashAsset, mayAdd && needs]);
}

function dataRows(runs: readonly RunInputs[], written: readonly WrittenSettings[]): Row<string>[] {
  const checksums = runs.map(({ dataHash }) => `checksum ${dataHash.slice(0, 8)}`);
  const hasChanged = effectsOfLike(written.map(dataSettings), checksums).map(({ length }) => length > 1);
  const values = checksums.map((checksum, i) => (hasChanged[i] ? checksum : DIFFERENCE_WORDS.notComparable));
  return hasChanged.includes(true) ? [[DIFFERENCE_WORDS.data, values]] : [];
}

function resultRows(runs: readonly RunInputs[], written: readonly WrittenSettings[]): Row<string>[] {
  const inputs = written.map((one, i) => JSON.stringify([one.study, sortedStrategies(one), runs[i].dataHash]));
  const results = runs.map(({ results }) =>
    results.length > 0
      ? results
          .map((x) => x?.toPrecision(8))
          .sort()
          .join()
      : undefined,
  );
  const variants = effectsOfLike(inputs, results);
  const values = results.map((own, i) =>
    own !== undefined && variants[i].length > 1
      ? `variant ${1 + variants[i].indexOf(own)}`
      : DIFFERENCE_WORDS.notComparable,
  );
  return variants.some(({ length }) => length > 1) ? [[DIFFERENCE_WORDS.results, values]] : [];
}
