// What `allocate` prints.
import { counted, field, SMALLEST_WEIGHT, tableOf, type TableField } from '../../common/index.js';
import type { OutsideHolding } from '../../data/index.js';
import { sum } from '../../math/index.js';
import { formatCell } from '../../report/index.js';
import type { Allocations, Order, StrategyAllocation } from '../../run/index.js';
import { fitTable, formatTable } from './table.js';
import { fitsTerminal } from './width.js';

const PERCENT = { format: 'percent', decimals: 2 } as const;
const MONEY = { format: 'number', decimals: 2 } as const;

const money = (amount: number) => formatCell(amount, MONEY.format, MONEY.decimals);

/** An order for a fraction of a share must not look like one for a round number. */
const sharesFormat = (rows: readonly { readonly shares?: number | null }[]) =>
  ({ format: 'number', decimals: rows.every(({ shares }) => Number.isInteger(shares ?? 0)) ? 0 : 4 }) as const;

export function allocationsText(allocations: Allocations): string {
  const { date, holdings, strategies, warnings } = allocations;
  const title = `${holdings ? 'Current and target' : 'Target'} weights on ${date}`;
  return [
    strategies.length === 0 ? `Target weights on ${date}: none` : title,
    ...weightTables(allocations),
    ...(holdings ? [`The weights are shares of ${money(holdings.wealth)}, with ${money(holdings.cash)} in cash.`] : []),
    ...outsideTable(holdings?.outside ?? []),
    ...strategies.flatMap((strategy) => orderTable(strategy, warnings)),
  ].join('\n\n');
}

/** As many strategies in each table as the terminal has room for. */
function weightTables({ assets, holdings, strategies }: Allocations): string[] {
  const labels = [...assets, '(cash)'];
  const weightField = (name: string, weights: readonly number[] | null) => {
    const held = weights ? [...weights, 1 - sum(weights)] : [];
    return field(name, PERCENT, (j: number) => (Math.abs(held[j]) >= SMALLEST_WEIGHT ? held[j] : null));
  };
  const current = holdings ? [weightField('Current', holdings.weights)] : [];
  const tableWith = (targets: readonly TableField<number>[]) => {
    const fields = [...current, ...targets];
    const rows = [...labels.keys()].filter((j) => fields.some(({ of }) => of(j) !== null));
    return formatTable(tableOf(rows, [field('Asset', 'text', (j: number) => labels[j]), ...fields]));
  };
  const groups: TableField<number>[][] = [];
  for (const { name, weights } of strategies) {
    const [group, target] = [groups.at(-1), weightField(name, weights)];
    if (group && fitsTerminal(tableWith([...group, target]))) group.push(target);
    else groups.push([target]);
  }
  return groups.map(tableWith);
}

function outsideTable(outside: readonly OutsideHolding[]): string[] {
  if (outside.length === 0) return [];
  const amounts = [
    field<OutsideHolding>('Shares', sharesFormat(outside), 'shares'),
    field<OutsideHolding>('Value', MONEY, 'value'),
    field<OutsideHolding>('Weight', PERCENT, 'weight'),
  ].map((amount) => ({ ...amount, optional: true }));
  const table = formatTable(tableOf(outside, [field('Asset', 'text', 'asset'), ...amounts]));
  return [`Outside the study, and left alone\n${table}`];
}

const orderFields = (orders: readonly Order[]): TableField<Order>[] => [
  field('Order', 'text', ({ amount }) => (amount > 0 ? 'buy' : 'sell')),
  field('Asset', 'text', 'asset'),
  field('Shares', sharesFormat(orders), ({ shares }) => shares && Math.abs(shares)),
  field('Price', MONEY, 'price'),
  field('Amount', MONEY, ({ amount }) => Math.abs(amount)),
  field('Cost', MONEY, 'cost'),
  field('Current', PERCENT, 'currentWeight'),
  field('Target', PERCENT, 'targetWeight'),
  field('After', PERCENT, 'weightAfter'),
];

function orderTable(
  { name, orders, cost = 0, cashLeft = 0 }: StrategyAllocation,
  warnings: Allocations['warnings'],
): string[] {
  if (!orders) return [];
  const isWithinBand = warnings.some(({ code, strategy }) => code === 'WITHIN_BAND' && strategy === name);
  const none = isWithinBand ? 'None: the holdings are within the band.' : 'None.';
  const table = orders.length > 0 ? fitTable(tableOf(orders, orderFields(orders)), ['Current', 'Target']) : none;
  return [`Orders for ${name}\n${table}\nCost ${money(cost)}, cash left ${money(cashLeft)}`];
}

export const ordersWritten = ({ strategies: [{ name, orders = [] }] }: Allocations, file: string): string =>
  `Wrote ${counted(orders.length, 'order')} for ${name} to ${file}.`;
