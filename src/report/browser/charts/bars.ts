import type { Bars } from '../../page/chart.js';
import { decimalsFor, formatCell } from '../../page/format.js';
import { cssValue, FAINT, strategyLook } from '../shared/looks.js';
import { fittedGrid, heightOfRows, labelStyle, nameAxis, roomForNames, ruleStyle, valueAxis } from './axes.js';
import type { Drawing } from './drawing.js';
import { tooltip } from './tooltip.js';

/** The sum of the rest has no bar, which could dwarf all the others. */
type BarRow = Bars['rows'][number] & { readonly isRest?: boolean };

function largest({ rows, mostBars = Infinity }: Bars): readonly BarRow[] {
  if (rows.length <= mostBars + 1) return rows;
  const rest = new Set(rows.toSorted((a, b) => Math.abs(Number(b.value)) - Math.abs(Number(a.value))).slice(mostBars));
  const value = [...rest].reduce((total, row) => total + Number(row.value), 0);
  return [...rows.filter((row) => !rest.has(row)), { name: `${rest.size} others`, value, isRest: true }];
}

export function bars(chart: Bars): Drawing {
  const { x, strategy } = chart;
  const rows = largest(chart);
  const names = rows.map(({ name }) => name);
  const values = rows.map(({ value }) => value);
  const decimals = decimalsFor(values, x.format);
  const shown = (row: number) => `${formatCell(values[row], x.format, decimals)}${rows[row].isRest ? ' in all' : ''}`;
  const bar = ({ name, value, muted, isRest }: BarRow) => ({
    value: isRest ? 0 : value,
    itemStyle: { color: cssValue((muted ? FAINT : strategyLook(strategy ?? name)).colour) },
  });
  return {
    height: heightOfRows(rows.length),
    table: {
      columns: [{ label: strategy === undefined ? 'Strategy' : 'Asset', format: 'text' }, x],
      rows: chart.rows.map(({ name, value }) => [name, value]),
    },
    option: ({ width }) => ({
      grid: fittedGrid({ top: 4, right: 48 }),
      xAxis: valueAxis(x, 0.7 * width),
      yAxis: { ...nameAxis(names, roomForNames(width)), inverse: true, axisLine: ruleStyle('--strong-rule') },
      tooltip: tooltip((row) => ({ title: names[row], rows: [{ name: x.label, value: shown(row) }] }), 'y'),
      series: {
        type: 'bar',
        barMaxWidth: 12,
        data: rows.map(bar),
        label: { ...labelStyle(), show: true, position: 'right', formatter: ({ dataIndex }) => shown(dataIndex) },
      },
    }),
  };
}
