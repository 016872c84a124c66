import type { Command } from 'commander';
import { field, tableOf, type TableField } from '../../common/index.js';
import { deleteRuns, listRuns, readDatabase, withDatabase, type RunSummary } from '../../node/store/index.js';
import { countFlag, dbOption, jsonOption, repeated, type CommonFlags } from '../terminal/flags.js';
import { notify, print, printJson } from '../terminal/print.js';
import { formatTable } from '../terminal/table.js';

export const EXAMPLES = `
  tailwalk runs
  tailwalk runs --delete 2 3`;

const FIELDS: TableField<RunSummary>[] = [
  field('Run', 'text', 'run'),
  field('Title', 'text', 'title'),
  field('Status', 'text', 'status'),
  field('Started (UTC)', 'text', ({ startedAt }) => startedAt.slice(0, 16).replace('T', ' ')),
  field('Strategies', 'integer', 'strategies'),
  field('From', 'text', 'from'),
  field('To', 'text', 'to'),
];

export const define = (command: Command) =>
  command
    .description('list the stored runs, or delete some')
    .option('--delete <runs...>', 'the numbers of the runs to delete', repeated(countFlag))
    .addOption(dbOption())
    .addOption(jsonOption())
    .action(runs);

async function runs({ db, json, delete: doomed }: CommonFlags & { delete?: number[] }): Promise<void> {
  if (doomed) await withDatabase(db, (database) => deleteRuns(database, doomed), { notify });
  const summaries = await readDatabase(db, listRuns, { notify });
  if (doomed) notify(`Deleted ${doomed.length > 1 ? 'runs' : 'run'} ${doomed.join(', ')}.`);
  if (json) return printJson({ runs: summaries });
  print(summaries.length > 0 ? formatTable(tableOf(summaries, FIELDS)) : `${db} has no runs.`);
}
