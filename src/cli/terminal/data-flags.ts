// The keys of a study's `data` section that commands take as flags.
import { Option, type Command } from 'commander';
import { dataSchema, dialectShape } from '../../data/index.js';
import { addFlags } from './flags.js';

const { kind, unit, frequency, from, to, column } = dataSchema.shape;
const SHAPE = { kind, unit, frequency, from, to, column, ...dialectShape };

export function addDataFlags(command: Command): Command {
  command.optionsGroup('Reading the data (each sets that key of data):');
  const assets = new Option('--assets <names>', 'The assets to use, separated by commas. Default: all.');
  addFlags(command.addOption(assets.argParser((text) => text.split(',').map((name) => name.trim()))), SHAPE);
  return command;
}

/** Everything that the flags change in the study, in the form of --set. */
export function overridesOf(flags: { readonly set?: readonly string[] }): string[] {
  const data = Object.entries(flags).filter(([key]) => key in SHAPE || key === 'assets');
  return [...(flags.set ?? []), ...data.map(([key, value]) => `data.${key}=${JSON.stringify(value)}`)];
}
