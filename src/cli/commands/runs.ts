import type { Command } from 'commander';
import { deleteRuns, listRuns, readDatabase, withDatabase } from '../../node/store/index.js';
import { countFlag, dbOption, jsonOption, repeated } from '../terminal/flags.js';
import { formatTable, notify, print, printJson } from '../terminal/print.js';

const EXAMPLES = `
Examples:
  tailwalk runs
  tailwalk runs --delete 2 3`;

const COLUMNS = [
  { label: 'Run', format: 'text' },
  { label: 'Title', format: 'text' },
  { label: 'Status', format: 'text' },
  { label: 'Started (UTC)', format: 'text' },
  { label: 'Strategies', format: 'integer' },
  { label: 'From', format: 'text' },
  { label: 'To', format: 'text' },
] as const;

export function addTo(program: Command): void {
  program
    .command('runs')
    .description('list the stored runs, or delete some')
    .option('--delete <runs...>', 'the numbers of the runs to delete', repeated(countFlag))
    .addOption(dbOption())
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action(runs);
}

async function runs({ db, json, delete: doomed }: { db: string; json?: boolean; delete?: number[] }): Promise<void> {
  if (doomed) await withDatabase(db, (database) => deleteRuns(database, doomed), { notify });
  const summaries = await readDatabase(db, listRuns, { notify });
  if (doomed) notify(`Deleted ${doomed.length > 1 ? 'runs' : 'run'} ${doomed.join(', ')}.`);
  if (json) return printJson({ runs: summaries });
  const rows = summaries.map(({ run, title, status, startedAt, strategies, from, to }) => {
    return [run, title, status, startedAt.slice(0, 16).replace('T', ' '), strategies, from, to];
  });
  print(rows.length > 0 ? formatTable({ columns: COLUMNS, rows }) : `${db} has no runs.`);
}
