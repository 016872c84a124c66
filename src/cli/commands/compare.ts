import type { Command } from 'commander';
import { countFlag, dbOption, jsonOption, outOption, repeated } from '../terminal/flags.js';
import { notify } from '../terminal/print.js';

const EXAMPLES = `
Examples:
  tailwalk compare 1 2
  tailwalk compare 1 2 5 --benchmark "cvar (run 2)"`;

export function addCompareCommand(program: Command): void {
  program
    .command('compare')
    .description('test the strategies of several stored runs together, on the dates that they share')
    .argument('<runs...>', 'their numbers', repeated(countFlag))
    .option('--benchmark <name>', "what to test against (default: the first run's benchmark)")
    .addOption(dbOption())
    .addOption(outOption())
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action(async (runs: number[], flags: { db: string; benchmark?: string; out?: string; json?: boolean }) => {
      const [{ compareStoredRuns: comparedOutcome }, { present }] = await Promise.all([
        import('../../run/compare.js'),
        import('../terminal/show-run.js'),
      ]);
      await present(flags, () => comparedOutcome(flags.db, runs, flags.benchmark, { notify }));
    });
}
