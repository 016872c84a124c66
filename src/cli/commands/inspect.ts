import type { Command } from 'commander';
import { InputError } from '../../common/index.js';
import { dataSchema, loadMarket, type LoadedMarket } from '../../data/index.js';
import { filesIn, openStudyFile, packagePath } from '../../node/index.js';
import { isStudyFile, readStudyData, validate } from '../../study/index.js';
import { flagOf, jsonOption } from '../terminal/flags.js';
import { formatTable, print, printJson } from '../terminal/print.js';

/** Each flag but `json` is the key of a study's `data` section that has its name. */
type Flags = { readonly json?: boolean } & Record<string, unknown>;

const EXAMPLES = `
Examples:
  tailwalk inspect prices.csv
  tailwalk inspect downloads/ --frequency weekly
  tailwalk inspect industries.csv --kind returns --unit percent --table 2
  tailwalk inspect study.yaml --json`;

const COLUMNS = [
  { label: 'Asset', format: 'text' },
  { label: 'First', format: 'text' },
  { label: 'Last', format: 'text' },
  { label: 'Values', format: 'integer' },
  { label: 'Missing', format: 'integer' },
  { label: 'Longest gap', format: 'integer' },
] as const;

const numberOrName = (text: string) => (/^\d+$/.test(text) ? Number(text) : text);

async function load(paths: string[], overrides: Record<string, unknown>): Promise<LoadedMarket> {
  if (paths.length > 1 && paths.some(isStudyFile)) {
    throw new InputError(
      'BAD_OPTIONS',
      `Inspect one study, or any number of data files, but not ${paths.join(' and ')}.`,
    );
  }
  const file = paths.length > 0 ? paths : packagePath('data/dow30.csv');
  const { data, files, reserved } = paths.some(isStudyFile)
    ? readStudyData(openStudyFile(paths[0]))
    : { data: { file }, files: filesIn(), reserved: [] };
  return loadMarket(
    validate(dataSchema, { ...data, ...overrides }, ([key = 'file']) => flagOf(key)),
    files,
    reserved,
  );
}

async function inspect(paths: string[], { json, ...overrides }: Flags): Promise<void> {
  const { market, detected, coverage, warnings } = await load(paths, overrides);
  const { assets, dates, origin, frequency, periodsPerYear } = market;
  if (json) {
    const range = { from: origin ?? dates[0], to: dates.at(-1), periods: dates.length };
    return printJson({ assets, ...range, frequency, periodsPerYear, detected, coverage, warnings });
  }
  const rows = coverage.map((own) => [own.asset, own.first, own.last, own.observations, own.missing, own.longestGap]);
  const verdict = warnings.map(({ message }) => `Warning: ${message}`).join('\n') || 'No warnings.';
  print([detected.join('\n'), formatTable({ columns: COLUMNS, rows }), verdict].join('\n\n'));
}

export function addTo(program: Command): void {
  program
    .command('inspect')
    .description("show how data are read, each asset's coverage, and anything suspect")
    .argument('[paths...]', 'a study, or data files and folders (default: the bundled prices)')
    .option('--kind <kind>', 'prices (the default) or returns')
    .option('--unit <unit>', 'of returns: fraction (the default) or percent')
    .option('--frequency <frequency>', 'resample to weekly, monthly, quarterly or yearly')
    .option('--from <date>', 'the first date to use')
    .option('--to <date>', 'the last date to use')
    .option('--column <header>', 'the field to read for each asset, such as Close')
    .option('--date-format <format>', 'such as dd/MM/yyyy, where the file is ambiguous')
    .option('--time-zone <zone>', "the exchange's, such as Asia/Tokyo, where times are in another")
    .option('--dated-at <side>', 'start or end: where in their period weekly or monthly rows are dated')
    .option('--decimal <mark>', 'point or comma, where the file is ambiguous')
    .option('--encoding <name>', 'such as windows-1250')
    .option('--sheet <sheet>', "a workbook's sheet, by name or number", numberOrName)
    .option('--table <table>', 'one of several tables, by number or title', numberOrName)
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action(inspect);
}
