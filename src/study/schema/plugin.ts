import type { z } from 'zod';
import * as strategies from '../../../strategies/index.js';
import type { Setting, Strategy } from '../../backtest/index.js';
import type { Path } from '../document/document.js';

/** Where a strategy's code is. Only an `object` cannot be sent to a thread. */
export type PluginSource =
  | { readonly kind: 'built-in'; readonly name: string }
  | { readonly kind: 'file'; readonly name: string; readonly path: string; readonly hash: string }
  | { readonly kind: 'object'; readonly strategy: Strategy };

export interface Description {
  readonly name: string;
  readonly summary?: string;
  readonly params: z.core.JSONSchema.JSONSchema;
}

/** Stands for the strategy in a user's file, whose code runs in another process. It takes parameters as the user wrote them. */
export interface RemoteStrategy extends Pick<Strategy, 'name' | 'resumable'> {
  readonly paramNames: string[];
  describe(): Promise<Description>;
  parseParams(given: unknown, placeOf: (path: Path) => string): Promise<unknown>;
  validate?(setting: Setting, given: unknown): Promise<string | undefined>;
}

export interface Plugin {
  readonly source: PluginSource;
  readonly strategy: Strategy | RemoteStrategy;
  /** Its answers depend on nothing but its source and what it is handed, as far as can be told. */
  readonly isRepeatable: boolean;
}

export const PLUGIN_PATH = /[\\/]|\.[cm]?[jt]s$/;

export const isPluginPath = (use: string): boolean => PLUGIN_PATH.test(use);

/** Checks the plugin in a user's file. `timeout` is the study's. */
export type PluginLoader = (path: string, timeout: number) => Promise<Plugin>;

export const BUILT_IN = new Map<string, Strategy>(
  Object.values(strategies).map((strategy) => [strategy.name, strategy]),
);

export function builtInPlugin(name: string): Plugin | undefined {
  const strategy = BUILT_IN.get(name);
  return strategy && { source: { kind: 'built-in', name }, strategy, isRepeatable: true };
}
