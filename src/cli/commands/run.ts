import type { Command } from 'commander';
import { InputError } from '../../common/index.js';
import { runOnNode, type HostOptions } from '../../node/index.js';
import { featuredTracks } from '../../report/index.js';
import { addDataFlags } from '../terminal/data-flags.js';
import {
  dbOption,
  jsonOption,
  outOption,
  setOption,
  weightsOption,
  workersOption,
  type CommonFlags,
} from '../terminal/flags.js';
import { interruption } from '../terminal/interrupt.js';
import { planFromSource } from '../terminal/plan-from-source.js';
import { showProgress } from '../terminal/progress.js';
import { present } from '../terminal/show-run.js';

export const EXAMPLES = `
  tailwalk run                                     the bundled study, on 30 Dow Jones stocks
  tailwalk run prices.csv --set costs.bps=10       the usual strategies on your data
  tailwalk run prices.csv --weights mine.csv       your own weights against 1/n
  tailwalk run returns.csv --kind returns
  tailwalk run study.yaml --json > result.json
  tailwalk run sweep.yaml --queue redis://localhost`;

export const define = (command: Command) =>
  addDataFlags(
    command
      .description('backtest the strategies, rank them, store the run and write its report')
      .argument('[source]', 'a study (.yaml, .json), or a data file or folder (default: the bundled study)')
      .addOption(dbOption())
      .addOption(outOption())
      .addOption(jsonOption())
      .addOption(setOption())
      .addOption(weightsOption())
      .addOption(workersOption())
      .option('--queue <url>', 'send the work to "tailwalk worker" processes through this Redis server')
      .option('--fresh', 'compute everything, and reuse nothing from the database')
      .allowExcessArguments(),
  ).action(run);

async function run(source: string | undefined, flags: CommonFlags & HostOptions, { args }: Command): Promise<void> {
  if (args.length > 1) {
    const cure = 'For several data files, name their folder, or list them under data.file in a study.';
    throw new InputError('BAD_OPTIONS', `run takes one study, file or folder, but "${args[1]}" follows it. ${cure}`);
  }
  const { out, json, ...options } = flags;
  await present({ out, json, db: options.db }, async () => {
    const plan = await planFromSource(source, flags, 'test');
    const signal = interruption(`Interrupted. What is done is in ${options.db}, and the same command resumes.`);
    const { onEvent, stop } = await showProgress();
    const shown = { weightsOf: json ? undefined : featuredTracks, walkEvents: false };
    const evaluated = await runOnNode(plan, { ...options, signal, onEvent }, shown).finally(stop);
    return { ...evaluated, warningsShown: plan.warnings.length };
  });
}
