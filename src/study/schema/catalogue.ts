import { z } from 'zod';
import { META_STRATEGIES, type Strategy } from '../../backtest/index.js';
import { paramsSchema } from './params.js';
import { BUILT_IN, type Description } from './plugin.js';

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
export const describeBuiltIns = (): Description[] =>
  [...BUILT_IN.values(), ...Object.values(META_STRATEGIES)].map((strategy) => describeStrategy(strategy, true));
