import * as strategies from '../../../strategies/index.js';
import { META_STRATEGIES, type Strategy } from '../../backtest/index.js';
import type { CustomEstimator } from '../../estimate/index.js';
import type { CustomMeasure } from '../../measures/index.js';
import { declarationOf, describe, paramsSchema, type Declaration, type Description } from './declaration.js';

/** What a user may write, by the part that it plays. */
export interface PluginCode {
  strategy: Strategy;
  estimator: CustomEstimator;
  measure: CustomMeasure;
}

export type PluginRole = keyof PluginCode;

/** Where a plugin's code is. Only an `object` cannot be sent to a thread. */
export type PluginSource =
  | { readonly kind: 'built-in'; readonly name: string }
  | {
      readonly kind: 'file';
      readonly name: string;
      readonly path: string;
      readonly hash: string;
      readonly isRepeatable: boolean;
    }
  | { readonly kind: 'object'; readonly code: PluginCode[PluginRole] };

export interface Plugin extends Declaration {
  readonly source: PluginSource;
  /** Its answers depend on nothing but its source and what it is handed, as far as can be told. */
  readonly isRepeatable: boolean;
}

export const PLUGIN_PATH = /[\\/]|\.[cm]?[jt]s$/;

export const isPluginPath = (use: string): boolean => PLUGIN_PATH.test(use);

/** Checks the plugin in a user's file. `timeout` is the study's. */
export type PluginLoader = (path: string, timeout: number, role: PluginRole) => Promise<Plugin>;

/** Where a walk with these plugins must run: beside an object, in a process for a file, or anywhere. */
export const kindOfCode = (sources: readonly (PluginSource | undefined)[]): PluginSource['kind'] =>
  (['object', 'file'] as const).find((kind) => sources.some((source) => source?.kind === kind)) ?? 'built-in';

export const BUILT_IN = new Map<string, Strategy>(
  Object.values(strategies).map((strategy) => [strategy.name, strategy]),
);

export function builtInPlugin(name: string): Plugin | undefined {
  const strategy = BUILT_IN.get(name);
  return strategy && { ...declarationOf(strategy, true), source: { kind: 'built-in', name }, isRepeatable: true };
}

/** Everything that `use` may name without a path. */
export const describeBuiltIns = (): Description[] =>
  [...BUILT_IN.values(), ...META_STRATEGIES].map((one) => describe(one, paramsSchema(one, true)));
