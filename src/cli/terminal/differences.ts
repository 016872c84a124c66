// The settings that differ between runs, as `runs` and `compare` print them.
import type { Difference } from '../../evaluate/index.js';
import { DIFFERENCE_WORDS } from '../../run/index.js';
import { wrap } from './print.js';
import { formatTable } from './table.js';
import { fitsTerminal } from './width.js';

/** A table with a column for each run or, where that is too wide, a line for each value. */
export function differencesText(differences: readonly Difference[], runs: readonly number[]): string {
  if (differences.length === 0) return 'The runs have the same settings and the same data.';
  const table = formatTable({
    columns: ['Settings that differ', ...runs.map((run) => `Run ${run}`)].map((label) => ({ label, format: 'text' })),
    rows: differences.map(({ setting, values }) => [setting, ...runs.map((run) => values[run])]),
  });
  if (fitsTerminal(table)) return table;
  const lines = differences.flatMap(({ setting, values }) => [
    setting,
    ...[...new Set(runs.map((run) => values[run]))].map((value) => {
      const alike = runs.filter((run) => values[run] === value);
      return wrap(`  ${alike.length > 1 ? 'runs' : 'run'} ${alike.join(', ')}: ${value}`, '    ');
    }),
  ]);
  return ['Settings that differ', ...lines].join('\n');
}

type Values = Readonly<Record<string, string>>;

/** A list that is longer is shown by what it gained and lost. */
const LONGEST_VALUE = 30;

/** A short phrase for each setting in which a run differs from the `first`. */
export function changesFrom(first: Values, own: Values): string[] {
  const { included, notIncluded, notComparable, data, results } = DIFFERENCE_WORDS;
  const changed = Object.entries(own).filter(([setting, value]) => value !== first[setting] && value !== notComparable);
  const nameIn = (setting: string) => setting.replace(/^strategies\./, '');
  const isOfDropped = (setting: string) =>
    changed.some(([other, value]) => value === notIncluded && setting.startsWith(`${other}.`));
  return changed.flatMap(([setting, value]) => {
    if (setting === data) return `data ${value}`;
    if (setting === results) return `results ${value} (a plugin, a file or tailwalk changed)`;
    if (value === included) return `with ${nameIn(setting)}`;
    if (value === notIncluded) return isOfDropped(setting) ? [] : `without ${nameIn(setting)}`;
    if (first[setting] === notIncluded && value === DIFFERENCE_WORDS.default) return [];
    return `${nameIn(setting)}=${shortened(value, first[setting])}`;
  });
}

function shortened(value: string, before: string): string {
  if (value.length <= LONGEST_VALUE) return value;
  const [items, earlier] = [value, before].map((text) => text.split(', '));
  const changes = [
    ...items.filter((item) => !earlier.includes(item)).map((item) => `+${item}`),
    ...earlier.filter((item) => !items.includes(item)).map((item) => `-${item}`),
  ].join(' ');
  return changes && changes.length < value.length ? changes : value;
}
