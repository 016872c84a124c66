import { resolve } from 'node:path';
import type { Command } from 'commander';
import { z } from 'zod';
import { InputError, suggest, type Member } from '../../common/index.js';
import { COSTS } from '../../costs/index.js';
import { ESTIMATORS } from '../../estimate/index.js';
import { MEASURES } from '../../measures/index.js';
import { loadPluginFile } from '../../node/index.js';
import { describe, describeBuiltIns, isPluginPath, type Description } from '../../study/index.js';
import { explain, jsonOption, type CommonFlags } from '../terminal/flags.js';
import { print, printJson, wrap } from '../terminal/print.js';

export const EXAMPLES = `
  tailwalk strategies
  tailwalk strategies cvar-robust
  tailwalk strategies ./momentum.ts`;

const HEADINGS: Partial<Record<string, string>> = {
  measures: 'RISK MEASURES, for mean-risk, constraints.riskLimits and frontiers',
  estimators: 'ESTIMATORS, for estimator.mean, estimator.covariance and estimator.scenarios',
  costs: 'COSTS, whose keys go under costs',
};

export const define = (command: Command) =>
  command
    .description('list the strategies, risk measures, estimators and costs, with their parameters')
    .argument('[name]', 'the name of one to describe, or the path of your own (default: all)')
    .addOption(jsonOption())
    .action(async (name: string | undefined, { json }: CommonFlags) => {
      const lists = name === undefined ? everything() : await find(name);
      if (json) return printJson(lists);
      const texts = Object.entries(lists).map(([key, list]) => [HEADINGS[key] ?? [], list.map(inWords)]);
      print(texts.flat(2).join('\n\n'));
    });

function everything(): Record<string, (Description & { kind?: string })[]> {
  const describeAll = (
    members: readonly (Member<string, z.ZodRawShape> & { kind?: string; options?: z.ZodRawShape })[],
  ) =>
    members.map(({ kind, params, options, ...member }) => ({
      kind,
      ...describe(member, z.strictObject({ ...options, ...params })),
    }));
  return {
    strategies: describeBuiltIns(),
    measures: describeAll(MEASURES),
    estimators: describeAll(ESTIMATORS),
    costs: describeAll(COSTS),
  };
}

/** A strategy comes before a measure of the same name. */
async function find(name: string): Promise<ReturnType<typeof everything>> {
  if (isPluginPath(name)) return { strategies: [await (await loadPluginFile(resolve(name))).describe()] };
  const lists = Object.entries(everything());
  const [key, list] = lists.find(([, list]) => list.some((one) => one.name === name)) ?? [];
  if (key && list) return { strategies: [], [key]: list.filter((one) => one.name === name) };
  const names = lists.flatMap(([, list]) => list.map((one) => one.name));
  throw new InputError('UNKNOWN_STRATEGY', `There is no strategy "${name}". ${suggest(name, [...new Set(names)])}`);
}

function inWords({ kind, name, summary = '', params }: Description & { kind?: string }): string {
  const lines = Object.entries(params.properties ?? {}).map(([key, given]) => {
    const schema = typeof given === 'object' ? given : {};
    const required = params.required?.includes(key) ? ' (required)' : '';
    const value = schema.default === undefined ? required : ` = ${JSON.stringify(schema.default)}`;
    return wrap(`  ${key}${value}: ${explain(schema)}`, '    ');
  });
  return [wrap(`${name}${kind ? ` (${kind})` : ''}: ${summary}`, '  '), ...lines].join('\n');
}
