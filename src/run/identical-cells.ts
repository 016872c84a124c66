import { groupBy, listed, type Warning } from '../common/index.js';
import type { TestedStrategy } from '../evaluate/index.js';

/** A limit that never binds may still move the solver's last digits. */
const ROUNDING = 1e-9;

const finalWealth = ({ periods }: TestedStrategy): number => periods.wealth.at(-1) ?? 0;
const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= ROUNDING * Math.abs(a);

const haveSameWealth = (a: TestedStrategy, b: TestedStrategy): boolean =>
  a.periods.length === b.periods.length && a.periods.wealth.every((wealth, k) => isClose(wealth, b.periods.wealth[k]));

/** One warning for each sweep in which different values gave the same wealth on every date. */
export function identicalCells(strategies: readonly TestedStrategy[]): Warning[] {
  const walked = strategies.filter(({ cell, periods }) => cell && periods.length > 0);
  return [...groupBy(walked, ({ cell }) => cell?.family).values()].flatMap((cells) => {
    const alike = groupsOf(cells).filter((group) => group.length > 1);
    if (alike.length === 0) return [];
    const names = cells.filter((cell) => alike[0].includes(cell)).map(({ name }) => name);
    const more = alike.length > 1 ? ` So are ${alike.slice(1).flat().length} more, in other groups.` : '';
    const message =
      `These cells of the sweep are identical: ${listed(names)}.${more} Their values made no difference, ` +
      'as with a limit that never binds, or a lookback longer than the window.';
    return { code: 'IDENTICAL_CELLS', message };
  });
}

/** Sorted by their final wealth, equal cells are neighbours. */
function groupsOf(cells: readonly TestedStrategy[]): TestedStrategy[][] {
  const groups: TestedStrategy[][] = [];
  for (const cell of cells.toSorted((a, b) => finalWealth(a) - finalWealth(b))) {
    const group = groups.at(-1);
    if (group && haveSameWealth(group[0], cell)) group.push(cell);
    else groups.push([cell]);
  }
  return groups;
}
