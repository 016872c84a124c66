import type { Command } from 'commander';
import { allocateOnNode } from '../../node/index.js';
import { NEVER_DECIDED } from '../../run/index.js';
import { allocationsText, ordersWritten } from '../terminal/allocations.js';
import { addDataFlags } from '../terminal/data-flags.js';
import { jsonOption, repeated, setOption, weightsOption, workersOption, type CommonFlags } from '../terminal/flags.js';
import { planFromSource } from '../terminal/plan-from-source.js';
import { notify, notifyWarnings, print, printJson } from '../terminal/print.js';

type Flags = CommonFlags & { readonly holdings?: string; readonly strategy?: string[]; readonly keepOutside?: boolean };

export const EXAMPLES = `
  tailwalk allocate study.yaml
  tailwalk allocate study.yaml --holdings holdings.csv
  tailwalk allocate study.yaml --holdings holdings.csv --strategy risk-parity --out orders.csv

A holdings file has the columns asset and shares (or value, or weight), and may have a row for cash.`;

export const define = (command: Command) =>
  addDataFlags(
    command
      .description("give each strategy's weights on the data's last date, and the orders to reach them")
      .argument('<study>', 'a study, or a data file')
      .option(
        '--strategy <name>',
        'compute only this strategy or grid; may be repeated (default: all)',
        repeated(String),
      )
      .option('--holdings <file>', 'what the account holds now; adds its current weights, and the orders')
      .option(
        '--keep-outside',
        "leave alone any holdings that are not among the study's assets, and allocate the rest (default: refuse them)",
      )
      .option('--out <file>', "write one strategy's orders to this CSV file; needs --holdings")
      .addOption(jsonOption())
      .addOption(setOption())
      .addOption(weightsOption())
      .addOption(workersOption()),
  ).action(allocate);

async function allocate(source: string, flags: Flags): Promise<void> {
  const { holdings, strategy, keepOutside, out, json, workers } = flags;
  const plan = await planFromSource(source, flags, 'allocate');
  const allocations = await allocateOnNode(plan, { holdings, strategy, keepOutside, out, workers });
  const warnings = allocations.warnings.slice(plan.warnings.length);
  const undecided = new Set(warnings.filter(({ code }) => code === NEVER_DECIDED).map(({ strategy }) => strategy));
  const strategies = allocations.strategies.filter(({ name }) => !undecided.has(name));
  for (const { name, status, reason } of strategies) {
    if (reason) notify(`Warning: ${name} ${status === 'fallback' ? 'fell back' : 'has no weights'}. ${reason}`);
  }
  notifyWarnings(warnings, '--json lists them all');
  if (json) printJson(allocations);
  else print(`\n${allocationsText({ ...allocations, strategies })}`);
  if (out !== undefined) notify(ordersWritten(allocations, out));
}
