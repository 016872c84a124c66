import type { Command } from 'commander';
import { field, InputError, tableOf, type TableField } from '../../common/index.js';
import { dataSchema, type Coverage, type LoadedMarket } from '../../data/index.js';
import { filesIn, openStudyFile, packagePath } from '../../node/index.js';
import { isStudyFile, loadStudyMarket, readStudyData, validate } from '../../study/index.js';
import { addDataFlags } from '../terminal/data-flags.js';
import { flagOf, jsonOption } from '../terminal/flags.js';
import { print, printJson } from '../terminal/print.js';
import { formatTable } from '../terminal/table.js';

/** Each flag but `json` is the key of a study's `data` section that has its name. */
type Flags = { readonly json?: boolean } & Record<string, unknown>;

export const EXAMPLES = `
  tailwalk inspect prices.csv
  tailwalk inspect downloads/ --frequency weekly
  tailwalk inspect industries.csv --kind returns --unit percent --table 2
  tailwalk inspect export.csv --header 3 --date-column Day --asset-column 1 --column Last
  tailwalk inspect study.yaml --json`;

const FIELDS: TableField<Coverage>[] = [
  field('Asset', 'text', 'asset'),
  field('First', 'text', 'first'),
  field('Last', 'text', 'last'),
  field('Values', 'integer', 'observations'),
  field('Missing', 'integer', 'missing'),
  field('Longest gap', 'integer', 'longestGap'),
];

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
  const verdict = warnings.map(({ message }) => `Warning: ${message}`).join('\n') || 'No warnings.';
  print([detected.join('\n'), formatTable(tableOf(coverage, FIELDS)), verdict].join('\n\n'));
}

export function define(command: Command): void {
  command
    .description("show how data are read, each asset's coverage, and anything suspect")
    .argument('[paths...]', 'a study, or data files and folders (default: the bundled prices)');
  addDataFlags(command.addOption(jsonOption())).action(inspect);
}
