import { Optimizer, positionLimitsOn } from '../optimize/index.js';
import { asVector, distanceFrom, variance } from '../terms/index.js';

/**
 * The long-only weights of least variance, free of the study's constraints and checked as any optimum is. Where
 * several tie it takes the most even, so twin assets get the same weight.
 */
export function minVarianceWeights(covariance: ArrayLike<number>): Float64Array {
  const minimize = variance({ covariance: asVector(covariance) });
  const origin = new Float64Array(Math.sqrt(covariance.length));
  const longOnly = positionLimitsOn({}, Array.from(origin.keys(), String));
  return new Optimizer().solve({ minimize, tieBreak: distanceFrom(origin) }, longOnly).weights;
}
