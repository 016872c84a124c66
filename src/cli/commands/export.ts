import { extname, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { InputError } from '../../common/index.js';
import { writeWhole } from '../../node/index.js';
import { toCsv, toLatex, toMarkdown, type EXPORT_TABLES, type Tabular } from '../../report/index.js';
import { countFlag, dbOption } from '../terminal/flags.js';
import { notify } from '../terminal/print.js';

type TableName = keyof typeof EXPORT_TABLES;

const TABLES: readonly TableName[] = ['metrics', 'comparisons', 'wealth', 'returns', 'weights', 'trades', 'rebalances'];

const toJson = ({ columns, rows }: Tabular) =>
  `${JSON.stringify({ columns: columns.map(({ label }) => label), rows })}\n`;
const WRITERS = { csv: toCsv, json: toJson, markdown: toMarkdown, latex: toLatex };
const FORMAT_OF_EXTENSION: Record<string, keyof typeof WRITERS> = {
  '.json': 'json',
  '.md': 'markdown',
  '.tex': 'latex',
};

const EXAMPLES = `
Examples:
  tailwalk export                                   the latest run's metrics, as CSV
  tailwalk export 3 --table wealth --out wealth.csv
  tailwalk export --table comparisons --format latex
  tailwalk export --format json                     all that "run --json" printed`;

export function addExportCommand(program: Command): void {
  program
    .command('export')
    .description('write a stored run as CSV, JSON, Markdown or LaTeX')
    .argument('[run]', 'its number (default: the latest)', countFlag)
    .addOption(new Option('--table <name>', 'what to write (default: metrics; as JSON, the whole run)').choices(TABLES))
    .addOption(
      new Option('--format <format>', 'default: by the name of the file, or csv').choices(Object.keys(WRITERS)),
    )
    .option('--out <file>', 'default: standard output')
    .addOption(dbOption())
    .addHelpText('after', EXAMPLES)
    .action(exportRun);
}

async function exportRun(
  run: number | undefined,
  flags: { table?: TableName; format?: keyof typeof WRITERS; out?: string; db: string },
): Promise<void> {
  const { table, out, db, format = FORMAT_OF_EXTENSION[extname(out ?? '').toLowerCase()] ?? 'csv' } = flags;
  if (out !== undefined && resolve(out) === resolve(db))
    throw new InputError('CANNOT_WRITE', `--out ${out} is the database. Name another file.`);
  if (out !== undefined && /\.(xlsx?|ods|pdf|db|sqlite3?)$/i.test(out))
    throw new InputError('CANNOT_WRITE', `--out ${out}: export writes text. Name a .csv, .json, .md or .tex file.`);
  const [{ readStoredRun: storedOutcome }, { EXPORT_TABLES }, { resultJson }] = await Promise.all([
    import('../../node/store/stored.js'),
    import('../../report/export-tables.js'),
    import('../terminal/show-run.js'),
  ]);
  const outcome = await storedOutcome(db, run, { notify });
  const pieces =
    format === 'json' && !table
      ? [...resultJson(outcome)]
      : [WRITERS[format]({ title: outcome.run.title, ...(await EXPORT_TABLES[table ?? 'metrics'](outcome, db)) })];
  const bytes = Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
  if (out === undefined) return void process.stdout.write(bytes);
  writeWhole(out, bytes);
  notify(`Wrote ${out}.`);
}
