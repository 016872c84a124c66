// The optimum behind a decision, and the limits that hold it back.
import { AllocationError } from '../../common/index.js';
import { isProjection, objectiveOf, type Constraints, type Problem, type ShadowPrice } from '../../optimize/index.js';
import type { Posed } from '../strategy-call.js';
import type { DecisionRecord } from '../decision-record.js';
import type { BindingLimit, DecisionExplanation } from './explanation.js';

/** The problem whose solution the strategy gave as its answer. A rule has none, even one that was moved to meet the bounds. */
export function optimumOf({ call, answer, decision, isCut }: DecisionRecord): Posed | undefined {
  if (!answer || isCut || decision.status !== 'ok') return undefined;
  const posed = call?.posed?.findLast(({ solution }) =>
    solution.weights.every((weight, j) => weight === answer.weights[j]),
  );
  return posed && !isProjection(posed.problem) ? posed : undefined;
}

export function bindingOf(
  { call }: DecisionRecord,
  optimum: Posed | undefined,
  constraints: Constraints,
): Pick<DecisionExplanation, 'goal' | 'binding' | 'ownLimits' | 'notes'> {
  if (!optimum || !call) return { goal: null, binding: [], ownLimits: [], notes: [] };
  const goal = goalOf(optimum.problem);
  let prices: ShadowPrice[];
  try {
    prices = call.shadowPrices(optimum).sort((a, b) => b.price - a.price);
  } catch (error) {
    if (!(error instanceof AllocationError)) throw error;
    return {
      goal,
      binding: [],
      ownLimits: [],
      notes: [`The shadow prices are unknown, and none is listed. ${error.message}`],
    };
  }
  const binding: BindingLimit[] = [];
  const ownLimits: DecisionExplanation['ownLimits'][number][] = [];
  for (const one of prices) {
    const { side, limit, price } = one;
    if ('asset' in one) binding.push(boundOf(one, call.window.assets[one.asset], constraints));
    else if (one.constraint.key)
      binding.push({ constraint: one.constraint.key, name: one.constraint.subject, side, limit, price });
    else ownLimits.push({ name: one.constraint.name, side, limit, price });
  }
  const notes = [
    (call.posed?.length ?? 0) > 1 &&
      'It solved several problems. The prices are those of the one that gave the weights, with whatever the others gave it held fixed.',
    call.limits.holdings && 'The prices keep its choice of holdings.',
  ];
  return { goal, binding, ownLimits, notes: notes.filter((note) => typeof note === 'string') };
}

function boundOf(
  { side, limit, price, isMinPosition }: ShadowPrice & { isMinPosition: boolean },
  asset: string,
  { bounds }: Constraints,
): BindingLimit {
  if (isMinPosition) return { constraint: 'minPosition', asset, side: 'min', limit: Math.abs(limit), price };
  const isOwn = bounds && Object.hasOwn(bounds, asset) && bounds[asset][side] !== undefined;
  return { constraint: isOwn ? 'bounds' : `${side}Weight`, asset, side, limit, price };
}

const goalOf = (problem: Problem): string =>
  'maximize' in problem
    ? `maximise the ratio of ${problem.maximize.reward.name} to ${problem.maximize.risk.name}`
    : `minimise ${sumInWords(objectiveOf(problem).name.split(' + '))}`;

/** A term's name does not show its factor. */
const sumInWords = (names: readonly string[]): string =>
  names.length > 1 ? `a weighted sum of ${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : names[0];
