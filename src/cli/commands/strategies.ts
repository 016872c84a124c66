import { resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError, suggest } from '../../common/index.js';
import { loadPluginFile } from '../../node/index.js';
import { describeBuiltIns, isPluginPath, type Description } from '../../study/index.js';
import { jsonOption } from '../terminal/flags.js';
import { print, printJson, wrap } from '../terminal/print.js';

const EXAMPLES = `
Examples:
  tailwalk strategies
  tailwalk strategies cvar-robust
  tailwalk strategies ./momentum.ts`;

export function addTo(program: Command): void {
  program
    .command('strategies')
    .description('list the strategies with their parameters')
    .argument('[name]', 'one built-in strategy, or the path of a plugin')
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action(async (name: string | undefined, { json }: { json?: boolean }) => {
      const strategies = await find(name);
      if (json) printJson({ strategies });
      else print(strategies.map(describe).join('\n\n'));
    });
}

async function find(name: string | undefined): Promise<Description[]> {
  if (name !== undefined && isPluginPath(name)) {
    return [await (await loadPluginFile(resolve(name))).strategy.describe()];
  }
  const all = describeBuiltIns();
  const found = all.filter((strategy) => strategy.name === (name ?? strategy.name));
  if (found.length > 0) return found;
  throw new InputError(
    'UNKNOWN_STRATEGY',
    `There is no strategy "${name}". ${suggest(
      name ?? '',
      all.map((strategy) => strategy.name),
    )}`,
  );
}

function describe({ name, summary = '', params: { properties = {}, required = [] } }: Description): string {
  const lines = Object.entries(properties).map(([key, schema]) => {
    const { description = '', default: usual, enum: choices } = typeof schema === 'object' ? schema : {};
    const value = usual === undefined ? (required.includes(key) ? ' (required)' : '') : ` = ${JSON.stringify(usual)}`;
    return wrap(`  ${key}${value}: ${description}${choices ? ` One of ${choices.join(', ')}.` : ''}`, '    ');
  });
  return [wrap(`${name}: ${summary}`, '  '), ...lines].join('\n');
}
