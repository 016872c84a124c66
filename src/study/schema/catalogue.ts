import { z } from 'zod';
import { META_STRATEGIES, type Strategy } from '../../backtest/index.js';
import { builtInNames, loadBuiltIn } from './built-in.js';
import { paramsSchema } from './params.js';

type JsonSchema = z.core.JSONSchema.JSONSchema;

export interface Description {
  readonly name: string;
  readonly summary?: string;
  /** As a JSON Schema. */
  readonly params: JsonSchema;
}

export function describeStrategy(
  strategy: Pick<Strategy, 'name' | 'summary' | 'params'>,
  isBuiltIn: boolean,
): Description {
  const params = z.toJSONSchema(paramsSchema(strategy, isBuiltIn), {
    io: 'input',
    unrepresentable: 'any',
    target: 'draft-7',
  });
  delete params.$schema;
  return { name: strategy.name, summary: strategy.summary, params };
}

/** Everything that `use` may name without a path. */
export async function describeBuiltIns(): Promise<Description[]> {
  const strategies = [...(await Promise.all(builtInNames.map(loadBuiltIn))), ...Object.values(META_STRATEGIES)];
  return strategies.map((strategy) => describeStrategy(strategy, true));
}
