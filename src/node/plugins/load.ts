// This runs a user's code, so it is for a plugin's process alone.
import { accessSync, constants, realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { isStrategy } from '../../backtest/index.js';
import { AllocationError, InputError, MachineError, messageOf } from '../../common/index.js';
import { isEstimator } from '../../estimate/index.js';
import { isMeasure } from '../../measures/index.js';
import type { PluginCode, PluginRole } from '../../study/index.js';
import { unreadable } from '../files/disk-files.js';
import { Modules, resolveFiles } from './modules.js';
import { hashSource } from './source-hash.js';

export type Loaded = ReturnType<typeof hashSource> & { readonly code: PluginCode[PluginRole] };

/** How each kind of plugin is recognised, the function that it is called by, and how its file ends. */
const ROLES = {
  strategy: {
    is: isStrategy,
    entry: 'allocate',
    cure: 'defineStrategy({ name, allocate }). "tailwalk init" writes a sample.',
  },
  estimator: { is: isEstimator, entry: 'estimate', cure: 'defineEstimator({ name, estimate }).' },
  measure: { is: isMeasure, entry: 'term', cure: 'defineMeasure({ name, ofLosses }).' },
} satisfies Record<PluginRole, unknown>;

/** A new copy of the plugin in a user's file, with what identifies its source. Without a `role` it may have any. */
export async function loadPlugin(path: string, role?: PluginRole): Promise<Loaded> {
  try {
    if (statSync(path).isDirectory()) throw Object.assign(new Error(), { code: 'EISDIR' });
    accessSync(path, constants.R_OK);
  } catch (error) {
    throw unreadable(path, error);
  }
  return { ...hashSource(realpathSync(path), resolveFiles), code: await importPlugin(path, role) };
}

async function importPlugin(path: string, role?: PluginRole): Promise<Loaded['code']> {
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
  for (const { is, entry } of role ? [ROLES[role]] : Object.values(ROLES)) {
    const code = [(exported as { default?: unknown } | null)?.default, exported].find(is);
    if (code) return namingLines(code as Loaded['code'], entry, path);
  }
  const cure = `End it with: export default ${ROLES[role ?? 'strategy'].cure}`;
  throw new InputError('BAD_PLUGIN', `The plugin ${path} exports no ${role ?? 'strategy'}. ${cure}`);
}

/** Such as " (mine.ts, line 12)", for a slip in the plugin's code. An error that it throws on purpose needs none. */
function lineOf(error: unknown, path: string): string {
  if (!(error instanceof TypeError || error instanceof ReferenceError || error instanceof RangeError)) return '';
  const file = basename(path);
  const line = parseInt(error.stack?.split(`${file}:`)[1] ?? '');
  return line ? ` (${file}, line ${line})` : '';
}

/** Only the message of an error is recorded, so the line goes into that. */
function namingLines(code: Loaded['code'], entry: string, path: string): Loaded['code'] {
  const rethrow = (error: unknown): never => {
    const line = lineOf(error instanceof AllocationError ? error.cause : error, path);
    throw MachineError.behind(error) ?? (line ? new Error(messageOf(error) + line, { cause: error }) : error);
  };
  const value = (...given: unknown[]) => {
    try {
      const answer: unknown = Reflect.apply(Reflect.get(code, entry) as () => unknown, code, given);
      return answer instanceof Promise ? answer.catch(rethrow) : answer;
    } catch (error) {
      return rethrow(error);
    }
  };
  return Object.create(code, { [entry]: { value } }) as Loaded['code'];
}
