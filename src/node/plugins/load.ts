// This runs a user's code, so it is for a plugin's process alone.
import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { isStrategy, type Strategy } from '../../backtest/index.js';
import { InputError, MachineError, messageOf } from '../../common/index.js';
import { unreadable } from '../files/disk-files.js';
import { Modules, resolveFiles } from './modules.js';
import { hashSource } from './source-hash.js';

export type Loaded = ReturnType<typeof hashSource> & { readonly strategy: Strategy };

/** A new copy of the strategy in a user's file, with what identifies its source. */
export async function loadStrategy(path: string): Promise<Loaded> {
  try {
    if (statSync(path).isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
    accessSync(path, constants.R_OK);
  } catch (error) {
    throw unreadable(path, error);
  }
  return { ...hashSource(realpathSync(path), resolveFiles), strategy: namingLines(await importStrategy(path), path) };
}

async function importStrategy(path: string): Promise<Strategy> {
  let exported: unknown;
  try {
    exported = await new Modules().importFile(realpathSync(path));
  } catch (error) {
    const [problem] = messageOf(error).split('\nRequire stack:');
    throw new InputError(
      'BAD_PLUGIN',
      `The plugin ${path} does not load: ${problem.replace(/\s*\n\s*/g, ' ').trim()}${lineOf(error, path)}`,
      { cause: error },
    );
  }
  const strategy = [(exported as { default?: unknown } | null)?.default, exported].find(isStrategy);
  if (strategy) return strategy;
  const cure = 'End it with: export default defineStrategy({ name, allocate }). "tailwalk init" writes a sample.';
  throw new InputError('BAD_PLUGIN', `The plugin ${path} exports no strategy. ${cure}`);
}

/** Such as " (mine.ts, line 12)", for a slip in the plugin's code. An error that it throws on purpose needs none. */
function lineOf(error: unknown, path: string): string {
  if (!(error instanceof TypeError || error instanceof ReferenceError || error instanceof RangeError)) return '';
  const file = basename(path);
  const line = parseInt(error.stack?.split(`${file}:`)[1] ?? '');
  return line ? ` (${file}, line ${line})` : '';
}

/** Only the message of an error is recorded, so the line goes into that. */
function namingLines(strategy: Strategy, path: string): Strategy {
  const allocate: Strategy['allocate'] = async (context, params) => {
    try {
      return await strategy.allocate(context, params);
    } catch (error) {
      const line = lineOf(error, path);
      throw MachineError.behind(error) ?? (line ? new Error(messageOf(error) + line, { cause: error }) : error);
    }
  };
  return Object.create(strategy, { allocate: { value: allocate } }) as Strategy;
}
