import { readdirSync } from 'node:fs';
import { extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Strategy } from '../../backtest/index.js';
import { codeRoot } from '../../node/index.js';
import type { Plugin } from './plugin.js';

const FOLDER = join(codeRoot, 'strategies');
const EXTENSION = extname(import.meta.url);

/** The folder is the list: a file there is a strategy of that name. */
export const builtInNames: readonly string[] = readdirSync(FOLDER)
  .filter((file) => file.endsWith(EXTENSION))
  .map((file) => file.slice(0, -EXTENSION.length))
  .sort();

export async function loadBuiltIn(name: string): Promise<Strategy> {
  if (!builtInNames.includes(name)) throw new Error(`There is no built-in strategy "${name}".`);
  return ((await import(pathToFileURL(join(FOLDER, name + EXTENSION)).href)) as { default: Strategy }).default;
}

export const builtInPlugin = async (name: string): Promise<Plugin> => ({
  source: { kind: 'built-in', name },
  strategy: await loadBuiltIn(name),
  isRepeatable: true,
});
