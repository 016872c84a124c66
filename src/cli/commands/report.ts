import type { Command } from 'commander';
import { countFlag, dbOption, jsonOption, outOption } from '../terminal/flags.js';
import { notify } from '../terminal/print.js';

const EXAMPLES = `
Examples:
  tailwalk report                          the latest run
  tailwalk report 3 --out committee.html`;

export function addReportCommand(program: Command): void {
  program
    .command('report')
    .description('show a stored run and write its report again, from the database alone')
    .argument('[run]', 'its number (default: the latest)', countFlag)
    .addOption(dbOption())
    .addOption(outOption())
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action(async (run: number | undefined, flags: { db: string; out?: string; json?: boolean }) => {
      const [{ readStoredRun: storedOutcome }, { present }] = await Promise.all([
        import('../../node/store/stored.js'),
        import('../terminal/show-run.js'),
      ]);
      await present(flags, () => storedOutcome(flags.db, run, { notify }));
    });
}
