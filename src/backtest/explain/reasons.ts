// Why each asset has its weight, in a few words.
import type { Limits } from '../../optimize/index.js';
import type { DecisionRecord } from '../strategy-policy.js';

/** An interior-point method stops this near to a bound. */
const AT = 1e-7;

const isAt = (weight: number, limit: number | undefined): boolean =>
  limit !== undefined && Math.abs(weight - limit) < AT;

/** For the asset at `place` in the window. `isOptimum` is false where a rule set the weights. */
export function reasonInWindow({ answer, inputs }: DecisionRecord, place: number, isOptimum: boolean): string {
  const [weight, limits] = [answer?.weights[place] ?? NaN, inputs?.limits as Limits];
  const [lower, upper] = [limits.lower[place], limits.upper[place]];
  if (isAt(weight, lower) && isAt(weight, upper)) return 'fixed by its bounds';
  if (isOptimum) return reasonOfOptimum(weight, place, limits);
  // The default bounds of 0 and 1 explain nothing that a rule does.
  if (upper !== 1 && isAt(weight, upper)) return 'at its upper bound';
  if (lower !== 0 && isAt(weight, lower)) return 'at its lower bound';
  if (answer?.solver) return 'set by the strategy, and moved to meet the constraints';
  return weight === 0 ? 'given no weight by the strategy' : 'set by the strategy';
}

function reasonOfOptimum(weight: number, place: number, { lower, upper, holdings, turnover }: Limits): string {
  if (isAt(weight, upper[place])) return 'at its upper bound';
  if (holdings && weight === 0)
    return `not among the holdings chosen under ${holdings.maxAssets ? 'maxAssets' : 'minPosition'}`;
  if (isAt(weight, lower[place])) return 'at its lower bound';
  if (isAt(Math.abs(weight), holdings?.minPosition)) return 'at the smallest position allowed';
  if (isAt(weight, turnover?.from[place])) return 'not worth trading';
  return isAt(weight, 0) ? 'worth neither buying nor selling short' : 'optimal within its bounds';
}

/** The reason of every asset in the window, where the strategy's answer is not what was decided. */
export function commonReason({ decision, isCut }: DecisionRecord): string | undefined {
  if (isCut) return 'traded as far as maxTurnover allows';
  if (decision.holds) return 'left as it had drifted';
  return decision.status === 'fallback' ? 'set by the fallback' : undefined;
}
