import type { Context, Setting } from '../backtest/index.js';
import { AllocationError, suggest } from '../common/index.js';
import type { Window } from '../estimate/index.js';
import { nearestAllowed, positionLimits, scaledToBudget, violation, type Solution } from '../optimize/index.js';

type NamedValues = Readonly<Record<string, number>>;

/** For `validate`: what is wrong if the parameter `key` names an asset that the data do not have. */
export function checkAssets({ assets }: Setting, key: string, values: NamedValues = {}): string | undefined {
  const unknown = Object.keys(values).find((asset) => !assets.includes(asset));
  return unknown === undefined
    ? undefined
    : `${key} names "${unknown}", which is not in the data. ${suggest(unknown, assets)}`;
}

/** Weights by name, in the order of the window's assets. A weight on an asset that is not eligible is a failure. */
export function weightsByName({ assets }: Pick<Window, 'assets'>, weights: NamedValues): Float64Array {
  const ordered = new Float64Array(assets.length);
  const positions = new Map(assets.map((asset, j) => [asset, j]));
  for (const [asset, weight] of Object.entries(weights)) {
    const position = positions.get(asset);
    if (position !== undefined) ordered[position] = weight;
    else if (weight !== 0) {
      throw new AllocationError(
        'NOT_ELIGIBLE',
        `${asset} should have a weight of ${weight}, but is not eligible on this date.`,
      );
    }
  }
  return ordered;
}

/** The weights that the user stated by name or, with a warning, the allowed ones nearest to them. */
export function statedWeights(
  context: Pick<Context, 'window' | 'limits' | 'optimize' | 'warn'>,
  weights: NamedValues,
): Float64Array | Solution {
  const stated = scaledToBudget(weightsByName(context.window, weights), context.limits);
  const breach = violation(stated, positionLimits(context.limits));
  if (!breach) return stated;
  const cure =
    'To hold them as stated, give this strategy its own constraints, such as { maxWeight: 1, minWeight: 0 }.';
  context.warn('WEIGHTS_CHANGED', `The stated weights were changed to the nearest allowed ones. ${breach} ${cure}`);
  return nearestAllowed(context, stated);
}
