import { SMALLEST_WEIGHT } from '../../common/index.js';
import { sum } from '../../math/index.js';
import { formatCell } from '../../report/index.js';
import type { Allocations } from '../../run/index.js';
import type { AllocationTable } from '../shared/messages.js';

/** A sweep may have thousands, which the JSON holds. */
const MOST_COLUMNS = 40;

/** The assets that some strategy holds, and cash. */
export function allocationTable(allocations: Allocations): AllocationTable {
  const { date, assets, warnings } = allocations;
  const strategies = allocations.strategies.slice(0, MOST_COLUMNS);
  const columns = strategies.map(({ weights }) => (weights ? [...weights, 1 - sum(weights)] : []));
  const rows = [...assets, '(cash)'].flatMap((asset, j) => {
    const held = columns.map((weights) => (Math.abs(weights[j]) >= SMALLEST_WEIGHT ? weights[j] : null));
    return held.some((weight) => weight) ? [[asset, ...held.map((weight) => formatCell(weight, 'percent', 2))]] : [];
  });
  const undecided = strategies.filter(({ status }) => status !== 'ok');
  return {
    date,
    strategies: strategies.map(({ name }) => name),
    rows,
    warnings: [
      ...(allocations.strategies.length > MOST_COLUMNS
        ? [`The table shows the first ${MOST_COLUMNS} strategies. The JSON has them all.`]
        : []),
      ...undecided.map(({ name, reason }) => `${name} made no decision of its own on this date. ${reason}`),
      // The newest come last, after those that the form has shown.
      ...warnings.map(({ message }) => message).reverse(),
    ],
    json: new Blob([JSON.stringify(allocations), '\n'], { type: 'application/json' }),
  };
}
