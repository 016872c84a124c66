import { extname, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { InputError, type Tabular } from '../../common/index.js';
import { writeWhole } from '../../node/index.js';
import { readDatabase, readStoredRun, readTrades } from '../../node/store/index.js';
import { EXPORT_TABLES, toCsv, toLatex, toMarkdown } from '../../report/index.js';
import { countFlag, dbOption } from '../terminal/flags.js';
import { notify } from '../terminal/print.js';
import { resultJson } from '../terminal/show-run.js';

type TableName = keyof typeof EXPORT_TABLES;

const toJson = ({ columns, rows }: Tabular) =>
  `${JSON.stringify({ columns: columns.map(({ label }) => label), rows })}\n`;
const WRITERS = { csv: toCsv, json: toJson, markdown: toMarkdown, latex: toLatex };
const FORMAT_OF_EXTENSION: Record<string, keyof typeof WRITERS> = {
  '.json': 'json',
  '.md': 'markdown',
  '.tex': 'latex',
};

export const EXAMPLES = `
  tailwalk export                                   the latest run's metrics, as CSV
  tailwalk export 3 --table wealth --out wealth.csv
  tailwalk export --table comparisons --format latex
  tailwalk export --format json                     all that "run --json" printed`;

export const define = (command: Command) =>
  command
    .description('write a stored run as CSV, JSON, Markdown or LaTeX')
    .argument('[run]', 'its number (default: the latest)', countFlag)
    .addOption(
      new Option('--table <name>', 'what to write (default: metrics; as JSON, the whole run)').choices(
        Object.keys(EXPORT_TABLES),
      ),
    )
    .addOption(
      new Option('--format <format>', 'default: by the name of the file, or csv').choices(Object.keys(WRITERS)),
    )
    .option('--out <file>', 'default: standard output')
    .addOption(dbOption())
    .action(exportRun);

async function exportRun(
  run: number | undefined,
  flags: { table?: TableName; format?: keyof typeof WRITERS; out?: string; db: string },
): Promise<void> {
  const { table, out, db, format = FORMAT_OF_EXTENSION[extname(out ?? '').toLowerCase()] ?? 'csv' } = flags;
  if (out !== undefined && resolve(out) === resolve(db))
    throw new InputError('CANNOT_WRITE', `--out ${out} is the database. Name another file.`);
  if (out !== undefined && /\.(xlsx?|ods|pdf|db|sqlite3?)$/i.test(out))
    throw new InputError('CANNOT_WRITE', `--out ${out}: export writes text. Name a .csv, .json, .md or .tex file.`);
  const evaluated = await readStoredRun(db, run, { notify });
  const trades = () => readDatabase(db, (database) => readTrades(database, evaluated.run.id));
  const pieces =
    format === 'json' && !table
      ? [...resultJson(evaluated)]
      : [WRITERS[format](await EXPORT_TABLES[table ?? 'metrics'](evaluated, trades))];
  const bytes = Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
  if (out === undefined) return void process.stdout.write(bytes);
  writeWhole(out, bytes);
  notify(`Wrote ${out}.`);
}
