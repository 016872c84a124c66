import type { Command } from 'commander';
import { readStoredRun } from '../../node/store/index.js';
import { countFlag, dbOption, jsonOption, outOption, type CommonFlags } from '../terminal/flags.js';
import { notify } from '../terminal/print.js';
import { present } from '../terminal/show-run.js';

export const EXAMPLES = `
  tailwalk report                          the latest run
  tailwalk report 3 --out committee.html`;

export const define = (command: Command) =>
  command
    .description('show a stored run and write its report again, from the database alone')
    .argument('[run]', 'its number (default: the latest)', countFlag)
    .addOption(dbOption())
    .addOption(outOption())
    .addOption(jsonOption())
    .action(async (run: number | undefined, flags: CommonFlags) => {
      await present(flags, () => readStoredRun(flags.db, run, { notify }));
    });
