// Why each asset has its weight, in a few words.
import type { Limits } from '../../optimize/index.js';
import type { DecisionRecord } from '../decision-record.js';

/** An interior-point method stops this near to a bound. */
const AT = 1e-7;

const isAt = (weight: number, limit: number | undefined): boolean =>
  limit !== undefined && Math.abs(weight - limit) < AT;

/** For the asset at `place` in the window. `isOptimum` is false where a rule set the weights. */
export function reasonInWindow({ answer, inputs }: DecisionRecord, place: number, isOptimum: boolean): string {
  const [weight, limits] = [answer?.weights[place] ?? NaN, inputs?.limits as Limits];
  const [lower, upper] = [limits.lower[place], limits.upper[place]];
  if (isAt(weight, lower) && isAt(weight, upper)) return 'fixed by its bounds';
  if (isOptimum) return reasonOfOptimum(answer?.weights as Float64Array, place, limits);
  // The default bounds of 0 and 1 explain nothing that a rule does.
  if (upper !== 1 && isAt(weight, upper)) return 'at its upper bound';
  if (lower !== 0 && isAt(weight, lower)) return 'at its lower bound';
  if (answer?.solver) return 'set by the strategy, and moved to meet the constraints';
  return weight === 0 ? 'given no weight by the strategy' : 'set by the strategy';
}

function reasonOfOptimum(weights: Float64Array, place: number, { lower, upper, holdings, turnover }: Limits): string {
  const weight = weights[place];
  if (isAt(weight, upper[place])) return 'at its upper bound';
  if (weight === 0 && weights.filter((other) => other !== 0).length === holdings?.maxAssets)
    return 'not among the holdings that maxAssets allows';
  if (weight === 0 && holdings?.minPosition) return 'not worth a position of at least minPosition';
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

/** What else shaped the decision, in whole sentences. */
export function circumstancesOf({ decision, isCut, answer, span }: DecisionRecord): string[] {
  const { exposure = 1, remarks = [], holds, status } = decision;
  const cause =
    span.share < 1 ? (isAt(exposure, span.share) ? 'selection' : 'selection and the setting cash') : 'the setting cash';
  const notes = [
    isCut && 'It aimed for other weights, but maxTurnover allowed only part of the trade.',
    holds && status === 'ok' && 'The strategy chose not to trade.',
    answer &&
      !isAt(exposure, 1) &&
      `Because of ${cause}, the strategy's own weights were multiplied by ${Number(exposure.toPrecision(3))}. Its constraints and its objective apply before that.`,
    ...remarks.map(({ message }) => message),
  ];
  return notes.filter((note) => typeof note === 'string');
}
