import type { Command } from 'commander';
import { field, tableOf, type TableField } from '../../common/index.js';
import { sum } from '../../math/index.js';
import { filesIn, nodeHost } from '../../node/index.js';
import {
  allocateToday,
  NEVER_DECIDED,
  type Allocations,
  type Order,
  type StrategyAllocation,
} from '../../run/index.js';
import { addDataFlags } from '../terminal/data-flags.js';
import { jsonOption, setOption, weightsOption, workersOption, type CommonFlags } from '../terminal/flags.js';
import { planFromSource } from '../terminal/plan-from-source.js';
import { notify, notifyWarnings, print, printJson } from '../terminal/print.js';
import { formatTable } from '../terminal/table.js';

type Flags = CommonFlags & { readonly holdings?: string };

export const EXAMPLES = `
  tailwalk allocate study.yaml
  tailwalk allocate study.yaml --holdings holdings.csv

A holdings file has the columns asset and shares (or value, or weight), and may have a row for cash.`;

/** With more strategies than this, a table with a column for each is too wide. */
const MOST_COLUMNS = 8;
/** Less than this prints as zero. */
const SMALLEST_WEIGHT = 5e-5;

const PERCENT = { format: 'percent', decimals: 2 } as const;
const MONEY = { format: 'number', decimals: 2 } as const;
const ORDER_FIELDS: TableField<Order>[] = [
  field('Order', 'text', ({ amount }) => (amount > 0 ? 'buy' : 'sell')),
  field('Asset', 'text', 'asset'),
  field('Shares', 'number', ({ shares }) => shares && Math.abs(shares)),
  field('Price', MONEY, 'price'),
  field('Amount', MONEY, ({ amount }) => Math.abs(amount)),
  field('Cost', MONEY, 'cost'),
];

export const define = (command: Command) =>
  addDataFlags(
    command
      .description("give each strategy's weights on the data's last date, and the orders to reach them")
      .argument('<study>', 'a study, or a data file')
      .option('--holdings <file>', 'what the account holds now')
      .addOption(jsonOption())
      .addOption(setOption())
      .addOption(weightsOption())
      .addOption(workersOption('as many as pay off')),
  ).action(allocate);

async function allocate(source: string, flags: Flags): Promise<void> {
  const { holdings, json, workers } = flags;
  const plan = await planFromSource(source, flags, 'allocate');
  const allocations = await allocateToday(plan, nodeHost({ workers }), holdings, filesIn());
  const warnings = allocations.warnings.slice(plan.warnings.length);
  const undecided = new Set(warnings.filter(({ code }) => code === NEVER_DECIDED).map(({ strategy }) => strategy));
  const strategies = allocations.strategies.filter(({ name }) => !undecided.has(name));
  for (const { name, status, reason } of strategies) {
    if (reason) notify(`Warning: ${name} ${status === 'fallback' ? 'fell back' : 'has no weights'}. ${reason}`);
  }
  notifyWarnings(warnings, '--json lists them all');
  if (json) return printJson(allocations);
  const orders = strategies.flatMap((strategy) => orderTable(strategy, warnings));
  print(['', ...weightTables({ ...allocations, strategies }), ...orders].join('\n\n').slice(1));
}

function weightTables({ date, assets, strategies }: Allocations): string[] {
  const tables = [`Target weights on ${date}${strategies.length === 0 ? ': none' : ''}`];
  const labels = [...assets, '(cash)'];
  for (let from = 0; from < strategies.length; from += MOST_COLUMNS) {
    const shown = strategies.slice(from, from + MOST_COLUMNS);
    const held = shown.map(({ weights }) => (weights ? [...weights, 1 - sum(weights)] : []));
    const weightOf = (k: number, j: number) => (Math.abs(held[k][j]) >= SMALLEST_WEIGHT ? held[k][j] : null);
    const rows = [...labels.keys()].filter((j) => held.some((_, k) => weightOf(k, j) !== null));
    const fields = shown.map(({ name }, k) => field(name, PERCENT, (j: number) => weightOf(k, j)));
    tables.push(formatTable(tableOf(rows, [field('Asset', 'text', (j: number) => labels[j]), ...fields])));
  }
  return tables;
}

function orderTable(
  { name, orders, cost = 0, cashLeft = 0 }: StrategyAllocation,
  warnings: Allocations['warnings'],
): string[] {
  if (!orders) return [];
  const isWithinBand = warnings.some(({ code, strategy }) => code === 'WITHIN_BAND' && strategy === name);
  const none = isWithinBand ? 'None: the holdings are within the band.' : 'None.';
  const table = orders.length > 0 ? formatTable(tableOf(orders, ORDER_FIELDS)) : none;
  return [
    `Orders for ${name}\n${table}\nCost ${cost.toFixed(2)}, cash left ${cashLeft.toFixed(2).replace('-0.00', '0.00')}`,
  ];
}
