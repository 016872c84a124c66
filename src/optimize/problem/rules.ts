// A study's limits, as constraints and terms.
import { apartFrom, brief } from '../../common/index.js';
import { sum, zeros, type Vector } from '../../math/index.js';
import {
  absoluteWeights,
  linear,
  meanReturn,
  scaled,
  sumOf,
  turnoverFrom,
  valueOf,
  type Term,
} from '../../terms/index.js';
import type { GroupLimit, Limits } from './limits.js';
import type { Constraint } from './problem.js';

/** How far given weights may stray from a limit. */
const ALLOWANCE = 1e-8;

/** Everything but the bounds on single weights. The budget comes first. */
export function constraintsOf(limits: Limits): Constraint[] {
  const { budget = 1, maxLeverage, minReturn, targetReturn, turnover, window } = limits;
  const ones = zeros(limits.lower.length).fill(1);
  const constraints = [rule(`weights that sum to ${budget}`, linear(ones, 'sum of the weights'), budget, budget)];
  for (const group of limits.groups) constraints.push(groupRule(group, ones.length));
  if (maxLeverage !== undefined) {
    constraints.push(rule(`maxLeverage ${maxLeverage}`, absoluteWeights(ones, 'leverage'), -Infinity, maxLeverage));
  }
  if (minReturn !== undefined) {
    constraints.push(rule(`minReturn ${brief(minReturn)}`, meanReturn(window), minReturn, Infinity));
  }
  if (targetReturn !== undefined) {
    constraints.push(rule(`targetReturn ${brief(targetReturn)}`, meanReturn(window), targetReturn, targetReturn));
  }
  if (turnover?.max !== undefined) {
    constraints.push(
      rule(`maxTurnover ${turnover.max}`, chosenTurnover(turnover.from, budget), -Infinity, turnover.max),
    );
  }
  return constraints;
}

export function penaltyOf({ turnover, budget = 1 }: Limits): Term | undefined {
  if (!turnover?.penalty) return turnover?.cost;
  const penalty = { ...scaled(turnover.penalty, chosenTurnover(turnover.from, budget)), name: 'turnover penalty' };
  return turnover.cost ? sumOf(penalty, turnover.cost) : penalty;
}

const rule = (name: string, term: Term, min: number, max: number): Constraint => ({ name, term, min, max });

function groupRule({ name, members, min, max }: GroupLimit, assets: number): Constraint {
  const membership = zeros(assets);
  for (const j of members) membership[j] = 1;
  const range = [...(min === undefined ? [] : [`min ${min}`]), ...(max === undefined ? [] : [`max ${max}`])];
  const term = linear(membership, `weight of the group "${name}"`);
  return rule(`the group "${name}" (${range.join(', ')})`, term, min ?? -Infinity, max ?? Infinity);
}

/** Turnover beyond the least that brings the holdings back to the budget. */
const chosenTurnover = (held: Vector, budget: number): Term => ({
  ...turnoverFrom(held),
  constant: -Math.abs(budget - sum(held)) / 2,
});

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
    if (position === 0) return `The weights sum to ${shown}, not ${min}.`;
    return `The ${term.name} is ${shown}, which breaks ${name}.`;
  }
  return undefined;
}
