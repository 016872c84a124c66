// A study's limits, as constraints and terms.
import { apartFrom, brief } from '../../common/index.js';
import { sum, zeros, type Vector } from '../../math/index.js';
import {
  absoluteWeights,
  distanceFrom,
  linear,
  meanReturn,
  scaled,
  sumOf,
  turnoverFrom,
  valueOf,
  type Term,
} from '../../terms/index.js';
import { allowedSums, positionLimits, type ExposureLimit, type GroupLimit, type Limits } from './limits.js';
import type { Constraint, Problem } from './problem.js';

/** How far given weights may stray from a limit. */
const ALLOWANCE = 1e-8;

/** All that a problem is solved under. `extra` holds the study's risk limits. */
export function conditionsOf(
  { rules = 'all', subjectTo = [] }: Problem,
  studyLimits: Limits,
  extra: readonly Constraint[],
) {
  const limits = rules === 'positions' ? positionLimits(studyLimits) : studyLimits;
  const constraints = constraintsOf(limits).concat(rules === 'positions' ? [] : extra, subjectTo);
  return { limits, constraints, penalty: rules === 'all' ? penaltyOf(limits) : undefined };
}

/** Everything but the bounds on single weights. The budget comes first. */
export function constraintsOf(limits: Limits): Constraint[] {
  const { maxLeverage, minReturn, targetReturn, turnover, trackingError, window } = limits;
  const ones = zeros(limits.lower.length).fill(1);
  const { min, max } = allowedSums(limits);
  const constraints = [
    rule('budget', `weights that sum to ${sumsInWords(limits)}`, linear(ones, 'sum of the weights'), min, max),
  ];
  for (const group of limits.groups) constraints.push(groupRule(group, ones.length));
  for (const exposure of limits.exposures ?? []) constraints.push(exposureRule(exposure));
  if (maxLeverage !== undefined) {
    constraints.push(
      rule('maxLeverage', `maxLeverage ${maxLeverage}`, absoluteWeights(ones, 'leverage'), -Infinity, maxLeverage),
    );
  }
  if (minReturn !== undefined) {
    constraints.push(rule('minReturn', `minReturn ${brief(minReturn)}`, meanReturn(window), minReturn, Infinity));
  }
  if (targetReturn !== undefined) {
    constraints.push(
      rule('targetReturn', `targetReturn ${brief(targetReturn)}`, meanReturn(window), targetReturn, targetReturn),
    );
  }
  if (turnover?.max !== undefined) {
    constraints.push(
      rule(
        'maxTurnover',
        `maxTurnover ${turnover.max}`,
        chosenTurnover(turnover.from, limits),
        -Infinity,
        turnover.max,
      ),
    );
  }
  if (trackingError) {
    constraints.push(
      rule(
        'maxTrackingError',
        `maxTrackingError ${trackingError.max}`,
        trackingError.term,
        -Infinity,
        trackingError.max,
      ),
    );
  }
  return constraints;
}

function sumsInWords(limits: Limits): string {
  const { min, max } = allowedSums(limits);
  return min === max ? `${min}` : `between ${min} and ${max}`;
}

/** All that the study adds to an objective. */
export function penaltyOf(limits: Limits): Term | undefined {
  const { turnover, ridgePenalty, lower } = limits;
  const penalties: Term[] = [];
  if (turnover?.penalty)
    penalties.push({ ...scaled(turnover.penalty, chosenTurnover(turnover.from, limits)), name: 'turnover penalty' });
  if (turnover?.cost) penalties.push(turnover.cost);
  if (ridgePenalty)
    penalties.push({ ...scaled(ridgePenalty, distanceFrom(zeros(lower.length))), name: 'ridge penalty' });
  return penalties.length > 0 ? sumOf(...penalties) : undefined;
}

const rule = (key: string, name: string, term: Term, min: number, max: number, subject = key): Constraint => ({
  name,
  term,
  min,
  max,
  key,
  subject,
});

function groupRule({ name, members, min, max }: GroupLimit, assets: number): Constraint {
  const membership = zeros(assets);
  for (const j of members) membership[j] = 1;
  const term = linear(membership, `weight of the group "${name}"`);
  return rangeRule('group', name, term, min, max);
}

const exposureRule = ({ name, values, min, max }: ExposureLimit): Constraint =>
  rangeRule('exposure', name, linear(values, `exposure "${name}"`), min, max);

function rangeRule(kind: 'group' | 'exposure', name: string, term: Term, min?: number, max?: number): Constraint {
  const range = [...(min === undefined ? [] : [`min ${min}`]), ...(max === undefined ? [] : [`max ${max}`])];
  return rule(`${kind}s`, `the ${kind} "${name}" (${range.join(', ')})`, term, min ?? -Infinity, max ?? Infinity, name);
}

/** Turnover beyond the least that brings the holdings back to the budget. */
function chosenTurnover(held: Vector, limits: Limits): Term {
  const { min, max } = allowedSums(limits);
  return { ...turnoverFrom(held), constant: -Math.max(0, min - sum(held), sum(held) - max) / 2 };
}

/** The first limit that the weights break, as a sentence, or undefined. */
export function violation(weights: ArrayLike<number>, limits: Limits): string | undefined {
  const { lower, upper, window } = limits;
  if (weights.length !== lower.length) return `There are ${weights.length} weights for ${lower.length} assets.`;
  for (let j = 0; j < weights.length; j++) {
    const weight = weights[j];
    if (weight >= lower[j] - ALLOWANCE && weight <= upper[j] + ALLOWANCE && Number.isFinite(weight)) continue;
    const subject = `The weight of ${window.assets[j]} is`;
    if (!Number.isFinite(weight)) return `${subject} ${weight}, which is not a finite number.`;
    const [side, limit] = weight < lower[j] ? ['below its minimum', lower[j]] : ['above its maximum', upper[j]];
    return `${subject} ${apartFrom(limit, weight)}, ${side} of ${limit}.`;
  }
  for (const [position, { name, term, min, max }] of constraintsOf(limits).entries()) {
    const value = valueOf(term, weights);
    if (value >= min - ALLOWANCE && value <= max + ALLOWANCE) continue;
    const shown = apartFrom(value < min ? min : max, value);
    if (position === 0) return `The weights sum to ${shown}, not ${sumsInWords(limits)}.`;
    return `The ${term.name} is ${shown}, which breaks ${name}.`;
  }
  return limits.holdings && holdingsViolation(weights, limits);
}

function holdingsViolation(weights: ArrayLike<number>, { holdings, window }: Limits): string | undefined {
  const { maxAssets = Infinity, minPosition = 0 } = holdings ?? {};
  const held = [...window.assets.keys()].filter((j) => Math.abs(weights[j]) > ALLOWANCE);
  if (held.length > maxAssets) return `It holds ${held.length} assets, which breaks maxAssets ${maxAssets}.`;
  const small = held.find((j) => Math.abs(weights[j]) < minPosition - ALLOWANCE);
  if (small === undefined) return undefined;
  const weight = apartFrom(minPosition, weights[small]);
  return `The weight of ${window.assets[small]} is ${weight}, which breaks minPosition ${minPosition}.`;
}
