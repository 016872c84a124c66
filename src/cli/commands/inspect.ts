import type { Command } from 'commander';
import { InputError } from '../../common/index.js';
import { dataSchema, dialectShape, type LoadedMarket } from '../../data/index.js';
import { filesIn, openStudyFile, packagePath } from '../../node/index.js';
import { isStudyFile, loadStudyMarket, readStudyData, validate } from '../../study/index.js';
import { addFlags, flagOf, jsonOption } from '../terminal/flags.js';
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

async function load(paths: string[], overrides: Record<string, unknown>): Promise<LoadedMarket> {
  if (paths.length > 1 && paths.some(isStudyFile)) {
    throw new InputError(
      'BAD_OPTIONS',
      `Inspect one study, or any number of data files, but not ${paths.join(' and ')}.`,
    );
  }
  const file = paths.length > 0 ? paths : packagePath('data/dow30.csv');
  const study = paths.some(isStudyFile) ? readStudyData(openStudyFile(paths[0])) : { data: { file }, files: filesIn() };
  const data = validate(dataSchema, { ...study.data, ...overrides }, ([key = 'file']) => flagOf(key));
  return loadStudyMarket({ ...study, data }, study.files);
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
  const command = program
    .command('inspect')
    .description("show how data are read, each asset's coverage, and anything suspect")
    .argument('[paths...]', 'a study, or data files and folders (default: the bundled prices)');
  const { kind, unit, frequency, from, to, column } = dataSchema.shape;
  addFlags(command, { kind, unit, frequency, from, to, column, ...dialectShape });
  command.addOption(jsonOption()).addHelpText('after', EXAMPLES).action(inspect);
}
