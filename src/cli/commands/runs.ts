import type { Command } from 'commander';
import { deleteRuns, listRuns, readDatabase, withDatabase } from '../../node/store/index.js';
import { countFlag, dbOption, jsonOption, repeated, type CommonFlags } from '../terminal/flags.js';
import { notify, print, printJson } from '../terminal/print.js';
import { runList } from '../terminal/run-list.js';

export const EXAMPLES = `
  tailwalk runs
  tailwalk runs --delete 2 3`;

export const define = (command: Command) =>
  command
    .description('list the stored runs with the settings in which they differ, or delete some')
    .option('--delete <runs...>', 'the numbers of the runs to delete', repeated(countFlag))
    .addOption(dbOption())
    .addOption(jsonOption())
    .action(runs);

async function runs({ db, json, delete: doomed }: CommonFlags & { delete?: number[] }): Promise<void> {
  if (doomed) await withDatabase(db, (database) => deleteRuns(database, doomed), { notify });
  const summaries = await readDatabase(db, listRuns, { notify });
  if (doomed) notify(`Deleted ${doomed.length > 1 ? 'runs' : 'run'} ${doomed.join(', ')}.`);
  if (json) return printJson({ runs: summaries });
  print(summaries.length > 0 ? runList(summaries) : `${db} has no runs.`);
}
