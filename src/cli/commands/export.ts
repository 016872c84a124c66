import { extname, resolve } from 'node:path';
import { Option, type Command } from 'commander';
import { field, InputError, tableOf, type Tabular } from '../../common/index.js';
import { writeWhole } from '../../node/index.js';
import { readDatabase, readStoredRun, readTrades } from '../../node/store/index.js';
import {
  chooseColumns,
  defaultColumns,
  EXPORT_TABLES,
  toCsv,
  toLatex,
  toMarkdown,
  type ExportTable,
  type Reader,
} from '../../report/index.js';
import { resultJson } from '../../run/index.js';
import { countFlag, dbOption, repeated } from '../terminal/flags.js';
import { notify, print } from '../terminal/print.js';
import { formatTable } from '../terminal/table.js';

type TableName = keyof typeof EXPORT_TABLES;

const toJson = ({ columns, rows }: Tabular) =>
  `${JSON.stringify({ columns: columns.map(({ label }) => label), rows })}\n`;
const WRITERS = { csv: toCsv, json: toJson, markdown: toMarkdown, latex: toLatex };
type Format = keyof typeof WRITERS;

const READERS: Record<Format, Reader> = { csv: 'program', json: 'program', markdown: 'screen', latex: 'paper' };
const FORMAT_OF_EXTENSION: Record<string, Format> = {
  '.json': 'json',
  '.md': 'markdown',
  '.tex': 'latex',
};

export const EXAMPLES = `
  tailwalk export                                   the latest run's metrics, as CSV
  tailwalk export 3 --table wealth --out wealth.csv
  tailwalk export --columns cagr,sharpe,finalValue --out results.tex
  tailwalk export --table years --list-columns
  tailwalk export --table expected-realised --format latex
  tailwalk export --format json                     all that "run --json" printed`;

export const define = (command: Command) =>
  command
    .description('write a stored run as CSV, JSON, Markdown or LaTeX')
    .argument('[run]', 'the number of the run (default: the latest)', countFlag)
    .addOption(
      new Option(
        '--table <name>',
        'the table to write (default: metrics; as JSON with no --columns, the whole run)',
      ).choices(Object.keys(EXPORT_TABLES)),
    )
    .option(
      '--columns <keys>',
      "the columns to write, in order, separated by commas (default: the usual ones; for the metrics in LaTeX, the ranking's)",
      repeated(String),
    )
    .option('--list-columns', "list the table's columns with their keys, and write nothing else")
    .addOption(
      new Option('--format <format>', "the format to write (default: by the file's name, or csv)").choices(
        Object.keys(WRITERS),
      ),
    )
    .option('--out <file>', 'the file to write (default: standard output)')
    .addOption(dbOption())
    .action(exportRun);

interface Flags {
  readonly table?: TableName;
  readonly columns?: readonly string[];
  readonly listColumns?: boolean;
  readonly format?: Format;
  readonly out?: string;
  readonly db: string;
}

async function exportRun(run: number | undefined, flags: Flags): Promise<void> {
  const {
    table,
    columns,
    listColumns,
    out,
    db,
    format = FORMAT_OF_EXTENSION[extname(out ?? '').toLowerCase()] ?? 'csv',
  } = flags;
  if (out !== undefined && resolve(out) === resolve(db))
    throw new InputError('CANNOT_WRITE', `--out ${out} is the database. Name another file.`);
  if (out !== undefined && /\.(xlsx?|ods|pdf|db|sqlite3?)$/i.test(out))
    throw new InputError('CANNOT_WRITE', `--out ${out}: export writes text. Name a .csv, .json, .md or .tex file.`);
  const evaluated = await readStoredRun(db, run, { notify });
  const reader = READERS[format];
  const build = async () =>
    EXPORT_TABLES[table ?? 'metrics']({
      ...evaluated,
      reader,
      readTrades: () => readDatabase(db, (database) => readTrades(database, evaluated.run.id)),
    });
  if (listColumns) return print(columnList(await build(), reader));
  const pieces =
    format === 'json' && !table && !columns
      ? [...resultJson(evaluated)]
      : [WRITERS[format](chooseColumns(await build(), reader, columns))];
  const bytes = Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
  if (out === undefined) return void process.stdout.write(bytes);
  writeWhole(out, bytes);
  notify(`Wrote ${out}.`);
}

function columnList(table: ExportTable, reader: Reader): string {
  const usual = new Set(defaultColumns(table, reader));
  return formatTable(
    tableOf(table.columns, [
      field('Key', 'text', 'key'),
      field('Heading', 'text', 'label'),
      field('Written', 'text', (one) => (one.namesRow ? 'always' : usual.has(one) ? 'by default' : 'if named')),
    ]),
  );
}
