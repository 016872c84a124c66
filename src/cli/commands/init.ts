import { existsSync, readFileSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Command } from 'commander';
import { parseDocument, type Document, type YAMLSeq } from 'yaml';
import { InputError } from '../../common/index.js';
import { filesIn, packagePath, writeWhole } from '../../node/index.js';
import { usualStudy } from '../../study/index.js';
import { addDataFlags, overridesOf } from '../terminal/data-flags.js';
import { setOption } from '../terminal/flags.js';
import { print } from '../terminal/print.js';

type GivenWindow = number | { readonly length?: number } | null;

const SAMPLE_CREDIT = "dow30.csv: Dow Jones closes from Rmetrics' fBasics (GPL 2 or later), which credits Yahoo.";

export const EXAMPLES = `
  tailwalk init                              in this folder, with a copy of the bundled prices
  tailwalk init my-study --data prices.csv`;

export const define = (command: Command) =>
  addDataFlags(
    command
      .description('write a commented study and a sample plugin')
      .argument('[folder]', 'where to write them', '.')
      .option('--data <file>', 'your prices (default: a copy of the bundled ones)')
      .addOption(setOption()),
  ).action(init);

async function init(folder: string, flags: { data?: string; set?: string[] }): Promise<void> {
  const { data } = flags;
  const shipped = (path: string) => readFileSync(packagePath(path), 'utf8');
  const files = new Map([
    ['study.yaml', await studyText(shipped('examples/starter/study.yaml'), folder, data, overridesOf(flags))],
    ['momentum.ts', shipped('examples/starter/momentum.ts')],
  ]);
  if (data === undefined) files.set('dow30.csv', shipped('data/dow30.csv'));
  const paths = [...files.keys()].map((name) => join(folder, name));
  const taken = paths.find(existsSync);
  if (taken)
    throw new InputError(
      'FILE_EXISTS',
      `${taken} exists already, so nothing was written. Name another folder, as in: tailwalk init my-study`,
    );
  for (const [name, contents] of files) writeWhole(join(folder, name), contents);
  print(`Wrote ${paths.join(', ')}.\nNext: tailwalk run ${paths[0]}`);
}

/** The sample study, with its comments, pointed at the data and with a frequency and a window that suit them. */
async function studyText(
  sample: string,
  folder: string,
  data: string | undefined,
  overrides: readonly string[],
): Promise<string> {
  const { document } = await usualStudy(filesIn(), data ?? packagePath('data/dow30.csv'), overrides);
  const { data: options, ...sections } = document.contents as { data: object };
  const file = data === undefined ? 'dow30.csv' : relative(folder, resolve(data)).replaceAll(sep, '/');
  const study = parseDocument(sample);
  for (const [key, value] of Object.entries({ ...options, file })) study.setIn(['data', key], value);
  const keepsStrategies = !overrides.some((override) => override.startsWith('strategies'));
  for (const [key, value] of Object.entries(sections)) {
    if (key !== 'strategies' || !keepsStrategies) study.set(key, value);
  }
  if (keepsStrategies) fitLookback(study, (sections as { window: GivenWindow }).window);
  const schema = `# yaml-language-server: $schema=${pathToFileURL(packagePath('study.schema.json')).href}`;
  return [
    schema,
    ...(data === undefined ? [`# ${SAMPLE_CREDIT}`] : []),
    study.toString({ lineWidth: 120, flowCollectionPadding: true }),
  ].join('\n');
}

/** The sample plugin comes last, and refuses to look back further than the window. */
function fitLookback(study: Document, window: GivenWindow): void {
  const length = typeof window === 'number' ? window : window?.length;
  const path = ['strategies', (study.get('strategies') as YAMLSeq).items.length - 1, 'params', 'lookback'];
  if (length && length < (study.getIn(path) as number)) study.setIn(path, length);
}
