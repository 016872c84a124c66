import type { Command } from 'commander';
import { filesIn, nodeHost } from '../../node/index.js';
import { allocateToday, NEVER_DECIDED, type Allocations, type StrategyAllocation } from '../../run/index.js';
import { jsonOption, setOption, workersOption, type CommonFlags } from '../terminal/flags.js';
import { planFromSource } from '../terminal/plan-from-source.js';
import { formatTable, notify, notifyWarnings, print, printJson } from '../terminal/print.js';

type Flags = CommonFlags & { readonly holdings?: string };

const EXAMPLES = `
Examples:
  tailwalk allocate study.yaml
  tailwalk allocate study.yaml --holdings holdings.csv

A holdings file has the columns asset and shares (or value, or weight), and may have a row for cash.`;

/** With more strategies than this, a table with a column for each is too wide. */
const MOST_COLUMNS = 8;
/** Less than this prints as zero. */
const SMALLEST_WEIGHT = 5e-5;

const ORDER_COLUMNS = [
  { label: 'Order', format: 'text' },
  { label: 'Asset', format: 'text' },
  { label: 'Shares', format: 'number' },
  { label: 'Price', format: 'number', decimals: 2 },
  { label: 'Amount', format: 'number', decimals: 2 },
  { label: 'Cost', format: 'number', decimals: 2 },
] as const;

export function addTo(program: Command): void {
  program
    .command('allocate')
    .description("give each strategy's weights on the data's last date, and the orders to reach them")
    .argument('<study>', 'a study, or a data file')
    .option('--holdings <file>', 'what the account holds now')
    .addOption(jsonOption())
    .addOption(setOption())
    .addOption(workersOption('as many as pay off'))
    .addHelpText('after', EXAMPLES)
    .action(allocate);
}

async function allocate(source: string, { holdings, json, set, workers }: Flags): Promise<void> {
  const plan = await planFromSource(source, set, 'allocate');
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
  for (let from = 0; from < strategies.length; from += MOST_COLUMNS) {
    const shown = strategies.slice(from, from + MOST_COLUMNS);
    const cash = shown.map(({ weights }) => weights && weights.reduce((rest, weight) => rest - weight, 1));
    const rows = [
      ...assets.map((asset, j) => [asset, shown.map(({ weights }) => weights?.[j] ?? 0)] as const),
      ['(cash)', cash] as const,
    ]
      .map(([asset, weights]) => [
        asset,
        ...weights.map((weight) => (Math.abs(weight ?? 0) < SMALLEST_WEIGHT ? null : weight)),
      ])
      .filter((row) => row.slice(1).some((weight) => weight !== null));
    const columns = shown.map(({ name }) => ({ label: name, format: 'percent', decimals: 2 }) as const);
    tables.push(formatTable({ columns: [{ label: 'Asset', format: 'text' }, ...columns], rows }));
  }
  return tables;
}

function orderTable(
  { name, orders, cost = 0, cashLeft = 0 }: StrategyAllocation,
  warnings: Allocations['warnings'],
): string[] {
  if (!orders) return [];
  const rows = orders.map(({ asset, shares, price, amount, cost }) => {
    return [amount > 0 ? 'buy' : 'sell', asset, shares && Math.abs(shares), price, Math.abs(amount), cost];
  });
  const isWithinBand = warnings.some(({ code, strategy }) => code === 'WITHIN_BAND' && strategy === name);
  const none = isWithinBand ? 'None: the holdings are within the band.' : 'None.';
  const table = rows.length > 0 ? formatTable({ columns: ORDER_COLUMNS, rows }) : none;
  return [
    `Orders for ${name}\n${table}\nCost ${cost.toFixed(2)}, cash left ${cashLeft.toFixed(2).replace('-0.00', '0.00')}`,
  ];
}
