import type { Command } from 'commander';
import { nodeHost } from '../../node/index.js';
import { explainPlan } from '../../run/index.js';
import { addDataFlags } from '../terminal/data-flags.js';
import { explanationText } from '../terminal/explanation.js';
import { jsonOption, repeated, setOption, weightsOption, workersOption, type CommonFlags } from '../terminal/flags.js';
import { planFromSource } from '../terminal/plan-from-source.js';
import { print, printJson } from '../terminal/print.js';

type Flags = CommonFlags & { readonly date?: string; readonly strategy?: string[] };

export const EXAMPLES = `
  tailwalk explain study.yaml --date 2008-10-10
  tailwalk explain study.yaml --date 2008-10-10 --strategy cvar --json`;

export const define = (command: Command) =>
  addDataFlags(
    command
      .description(
        "say why each strategy held what it did: each asset's weight, risk and reason, and the limits that bind",
      )
      .argument('<study>', 'a study, or a data file')
      .option(
        '--date <date>',
        'explain the last decision on or before this date, as yyyy-MM-dd (default: the last of the backtest)',
      )
      .option(
        '--strategy <name>',
        'explain only this strategy or grid; may be repeated (default: all)',
        repeated(String),
      )
      .addOption(jsonOption())
      .addOption(setOption())
      .addOption(weightsOption())
      .addOption(workersOption()),
  ).action(explain);

async function explain(source: string, flags: Flags): Promise<void> {
  const { date, strategy, json, workers } = flags;
  const plan = await planFromSource(source, flags, 'test');
  const explanation = await explainPlan(plan, nodeHost({ workers }), { date, strategy });
  if (json) printJson(explanation);
  else print(`\n${explanationText(explanation)}`);
}
