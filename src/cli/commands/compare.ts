import type { Command } from 'commander';
import { readRunsToCompare } from '../../node/store/index.js';
import { compareStoredRuns } from '../../run/index.js';
import { countFlag, dbOption, jsonOption, outOption, repeated, type CommonFlags } from '../terminal/flags.js';
import { notify } from '../terminal/print.js';
import { present } from '../terminal/show-run.js';

export const EXAMPLES = `
  tailwalk compare 1 2
  tailwalk compare 1 2 5 --benchmark "cvar (run 2)"`;

export const define = (command: Command) =>
  command
    .description('test the strategies of several stored runs together, on the dates that they share')
    .argument('<runs...>', 'their numbers', repeated(countFlag))
    .option('--benchmark <name>', "what to test against (default: the first run's benchmark)")
    .addOption(dbOption())
    .addOption(outOption())
    .addOption(jsonOption())
    .action(async (runs: number[], flags: CommonFlags & { benchmark?: string }) => {
      await present(flags, async () =>
        compareStoredRuns(await readRunsToCompare(flags.db, runs, { notify }), flags.benchmark),
      );
    });
