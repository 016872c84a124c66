import { z } from 'zod';
import type { Strategy } from '../../backtest/index.js';
import type { Path } from '../document/document.js';
import { validate } from '../document/validate.js';
import type { RemoteStrategy } from './plugin.js';

type Declaration = Pick<Strategy, 'params'> | RemoteStrategy;

const isRemote = (strategy: Declaration): strategy is RemoteStrategy => 'parseParams' in strategy;

/** The schema of a strategy's parameters, refusing unknown ones. A user's plugin that declares none takes any. */
export function paramsSchema({ params }: Pick<Strategy, 'params'>, isBuiltIn: boolean): z.ZodType {
  if (!params) return isBuiltIn ? z.strictObject({}) : z.looseObject({});
  return params instanceof z.ZodObject && !params.def.catchall ? params.strict() : params;
}

export function paramNames(strategy: Declaration): string[] {
  if (isRemote(strategy)) return strategy.paramNames;
  return strategy.params instanceof z.ZodObject ? Object.keys(strategy.params.shape) : [];
}

/** The parameters with their defaults and conversions, or an `InputError` that says what is wrong with them. */
export async function parseParams(
  strategy: Declaration,
  isBuiltIn: boolean,
  given: unknown,
  placeOf: (path: Path) => string,
): Promise<Readonly<Record<string, unknown>>> {
  const parsed = isRemote(strategy)
    ? await strategy.parseParams(given, placeOf)
    : validate(paramsSchema(strategy, isBuiltIn), given, placeOf);
  return parsed as Record<string, unknown>;
}
