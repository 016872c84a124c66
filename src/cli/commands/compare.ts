import type { Command } from 'commander';
import { readRunsToCompare } from '../../node/store/index.js';
import { differencesOf } from '../../evaluate/index.js';
import { compareStoredRuns } from '../../run/index.js';
import { differencesText } from '../terminal/differences.js';
import { countFlag, dbOption, jsonOption, outOption, repeated, type CommonFlags } from '../terminal/flags.js';
import { notify, print } from '../terminal/print.js';
import { present } from '../terminal/show-run.js';

export const EXAMPLES = `
  tailwalk compare 1 2
  tailwalk compare 1 2 5 --benchmark "cvar (run 2)"`;

export const define = (command: Command) =>
  command
    .description(
      'say which settings differ between stored runs, and test their strategies on the dates that they share',
    )
    .argument('<runs...>', 'the numbers of the runs', repeated(countFlag))
    .option('--benchmark <name>', "what to test against (default: the first run's benchmark)")
    .addOption(dbOption())
    .addOption(outOption())
    .addOption(jsonOption())
    .action(async (runs: number[], flags: CommonFlags & { benchmark?: string }) => {
      await present(flags, async () => {
        const compared = compareStoredRuns(await readRunsToCompare(flags.db, runs, { notify }), flags.benchmark);
        if (!flags.json) print(differencesText(differencesOf(compared.run) ?? [], runs));
        return compared;
      });
    });
