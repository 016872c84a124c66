import { existsSync, readFileSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Command } from 'commander';
import { type Document, type YAMLSeq } from 'yaml';
import { InputError } from '../../common/index.js';
import { filesIn, packagePath, writeWhole } from '../../node/index.js';
import { usualStudy } from '../../study/index.js';
import { addDataFlags, overridesOf } from '../terminal/data-flags.js';
import { creditsOf, examplePaths, openExample, STUDY_FILE, type Example } from '../terminal/examples.js';
import { setOption } from '../terminal/flags.js';
import { print } from '../terminal/print.js';

type GivenWindow = number | { readonly length?: number } | null;

const STARTER = 'starter';
const SAMPLE_PRICES = 'dow30.csv';

export const EXAMPLES = `
  tailwalk init                              in this folder, with a copy of the bundled prices
  tailwalk init my-study --data prices.csv
  tailwalk init --example sixty-forty        60/40 against risk parity, on Swiss indices
  tailwalk init --example withdrawals        the odds that the money lasts for 30 years`;

export const define = (command: Command) =>
  addDataFlags(
    command
      .description('write a commented study and a sample plugin, or an example with its data')
      .argument('[folder]', 'the folder to write to', '.')
      .option(
        '--example <name>',
        `the example to write: one of ${[...examplePaths().keys()].join(', ')} (default: ${STARTER})`,
      )
      .option('--data <file>', 'your prices (default: a copy of the bundled ones)')
      .addOption(setOption()),
  ).action(init);

async function init(folder: string, flags: { example?: string; data?: string; set?: string[] }): Promise<void> {
  const { example: name = STARTER, data } = flags;
  const example = openExample(name);
  const overrides = overridesOf(flags);
  if (name === STARTER) await fitStarter(example, folder, data, overrides);
  else if (data !== undefined || overrides.length > 0) {
    const problem = `The example ${name} is written as it is, so it takes no --data, --set or option for reading data.`;
    throw new InputError('BAD_OPTIONS', `${problem} Remove that, and edit ${STUDY_FILE} afterwards.`);
  }
  const files = new Map([[STUDY_FILE, textOf(example)]]);
  for (const [file, source] of example.files) files.set(file, readFileSync(source, 'utf8'));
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

function textOf({ study, files }: Example): string {
  const schema = `yaml-language-server: $schema=${pathToFileURL(packagePath('study.schema.json')).href}`;
  const comments = [schema, ...creditsOf(files.keys())].map((line) => `# ${line}`);
  return [...comments, study.toString({ lineWidth: 120, flowCollectionPadding: true })].join('\n');
}

/** Points the sample study at the data, with a frequency and a window that suit them. */
async function fitStarter(
  { study, files }: Example,
  folder: string,
  data: string | undefined,
  overrides: readonly string[],
): Promise<void> {
  const { document } = await usualStudy(filesIn(), data ?? packagePath(`data/${SAMPLE_PRICES}`), overrides);
  const { data: options, ...sections } = document.contents as { data: object };
  const file = data === undefined ? SAMPLE_PRICES : relative(folder, resolve(data)).replaceAll(sep, '/');
  if (data !== undefined) files.delete(SAMPLE_PRICES);
  for (const [key, value] of Object.entries({ ...options, file })) study.setIn(['data', key], value);
  const keepsStrategies = !overrides.some((override) => override.startsWith('strategies'));
  for (const [key, value] of Object.entries(sections)) {
    if (key !== 'strategies' || !keepsStrategies) study.set(key, value);
  }
  if (keepsStrategies) fitLookback(study, (sections as { window: GivenWindow }).window);
}

/** The sample plugin comes last, and refuses to look back further than the window. */
function fitLookback(study: Document, window: GivenWindow): void {
  const length = typeof window === 'number' ? window : window?.length;
  const path = ['strategies', (study.get('strategies') as YAMLSeq).items.length - 1, 'params', 'lookback'];
  if (length && length < (study.getIn(path) as number)) study.setIn(path, length);
}
