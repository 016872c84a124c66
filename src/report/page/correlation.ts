import type { ChartValues, HeatMap } from './chart.js';
import { rounded } from './lines.js';

const LONGEST_HEADING = 8;

/** Undefined where no pair has a correlation. */
export function correlationChart(
  label: string,
  names: readonly string[],
  values: readonly ChartValues[],
): HeatMap | undefined {
  const cells = values.map((row) => row.map((cell) => cell && rounded(cell)));
  const figures = cells.flatMap((row, i) => row.slice(0, i)).filter((cell) => cell !== null);
  if (figures.length === 0) return undefined;
  return {
    kind: 'heatMap',
    value: { label: 'Correlation', format: 'number' },
    rows: { label, names },
    columns: { label, names },
    numbered: names.some(({ length }) => length > LONGEST_HEADING),
    floor: 0.5,
    cells,
    centre: figures.some((cell) => cell < 0) ? 0 : undefined,
    // A high correlation spreads less risk.
    lowerIsBetter: true,
    decimals: 2,
  };
}
