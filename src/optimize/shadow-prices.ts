// The rate at which an optimum improves as one limit is eased. That is the limit's multiplier in the certificate, if the
// multipliers are unique. Often they are not, as with five assets at a cap of a fifth, and the rate is then the least of
// them: the one that remains once that limit has been eased a little.
import { AllocationError } from '../common/index.js';
import { largest, Random, type Vector } from '../math/index.js';
import { scaled, sumOf, valueOf, type Term } from '../terms/index.js';
import { gainsBeyondBounds } from './certificate/certificate.js';
import type { Solved } from './methods/solve-convex.js';
import type { Limits } from './problem/limits.js';
import { ConvexModel } from './problem/model.js';
import { objectiveOf, type Constraint, type Problem, type Solution } from './problem/problem.js';
import type { conditionsOf } from './problem/rules.js';

/** In units of the scaled problem: how far all limits are shifted to test for uniqueness, and how far one is eased. */
const [SHIFT, EASING] = [3e-7, 1e-5];
/** A scaled multiplier below this is the solver's noise, and so is one on a limit with more slack than this. */
const [NOISE, SLACK] = [1e-7, 1e-5];
/** As a share of the largest multiplier. */
const AGREEMENT = 1e-4;
const VANISHING = 0.05;

type Side = 'min' | 'max';

/** One side of a bound or of another constraint. */
type Inequality = { readonly side: Side; readonly limit: number } & (
  | { readonly asset: number; readonly isMinPosition: boolean }
  | { readonly constraint: Constraint; readonly rule: number }
);

/** `price` is in units of the objective for each unit of the limit. */
export type ShadowPrice = Inequality & { readonly price: number };

/** The limits above the solver's noise. A search keeps its choice of holdings. */
export function shadowPricesOf(
  problem: Problem,
  solution: Solution,
  { limits, constraints, penalty }: ReturnType<typeof conditionsOf>,
  solve: (model: ConvexModel) => Solved,
): ShadowPrice[] {
  const { lower, upper, bounds } = boundsOf(limits, solution.weights);
  const minimize = (goal: Term) => solve(new ConvexModel(goal, constraints, lower, upper)).weights;
  const { goal, divisor } = convexGoalOf(problem, solution, penalty, minimize);
  const base = new ConvexModel(goal, constraints, lower, upper);
  const inequalities = [...bounds, ...inequalitiesOf(constraints)];

  /** With each limit moved up by so much, in the scaled problem. Undefined where that leaves no answer. */
  const multipliersAfter = (moveOf: (inequality: Inequality) => number) => {
    const box = { min: lower.slice(), max: upper.slice() };
    const rules = constraints.map((constraint) => ({ ...constraint }));
    for (const one of inequalities) {
      if ('asset' in one) box[one.side][one.asset] += moveOf(one);
      else rules[one.rule][one.side] += moveOf(one) / base.rules[one.rule].unit;
    }
    const model = new ConvexModel(goal, rules, box.min, box.max);
    try {
      const { weights, proof } = solve(model);
      const gains = gainsBeyondBounds(model, weights, proof);
      const multiplierOf = (one: Inequality) =>
        'asset' in one ? gains[one.side][one.asset] : (one.side === 'max' ? 1 : -1) * proof.multipliers[one.rule];
      return Float64Array.from(inequalities, (one) => Math.max(0, multiplierOf(one)));
    } catch (error) {
      if (error instanceof AllocationError) return undefined;
      throw error;
    }
  };

  // A shift favours the multipliers furthest along it, so opposite shifts agree only if there are no others.
  const random = new Random('shadow prices');
  const shifts = Array.from(
    { length: lower.length + constraints.length },
    () => SHIFT * (1 + random.uniform()) * Math.sign(random.normal()),
  );
  const [up, down] = [1, -1].map((sign) =>
    multipliersAfter((one) => sign * shifts['asset' in one ? one.asset : lower.length + one.rule]),
  );
  const exact = multipliersAfter(() => 0);
  const tolerance = Math.max(NOISE, AGREEMENT * largest(exact ?? new Float64Array(1)));
  const isUnique =
    exact && [up, down].every((shifted) => shifted?.every((value, k) => Math.abs(value - exact[k]) <= tolerance));

  return inequalities.flatMap((one, k) => {
    const unit = 'asset' in one ? 1 : base.rules[one.rule].unit;
    const value = 'asset' in one ? solution.weights[one.asset] : valueOf(one.constraint.term, solution.weights);
    if (Math.abs(value - one.limit) * unit > SLACK || (exact && exact[k] <= NOISE)) return [];
    const found = isUnique
      ? exact
      : multipliersAfter((other) => (other !== one ? 0 : one.side === 'max' ? EASING : -EASING));
    if (!found) throw new AllocationError('UNSOLVED', 'No solver could solve the problem again with a limit eased.');
    const price = (found[k] * unit * base.objective.scale) / divisor;
    return found[k] > NOISE ? { ...one, price } : [];
  });
}

/**
 * At its best ratio θ, the least of θ·risk − reward is 0. A fall in that, over the risk, is a rise in the ratio. Under a
 * range of budgets the ratio is as good at many sizes, and an easing then does most for the one with the least risk.
 */
function convexGoalOf(
  problem: Problem,
  solution: Solution,
  penalty: Term | undefined,
  minimize: (goal: Term) => Vector,
) {
  const penalised = (...terms: Term[]) => sumOf(...terms, ...(penalty ? [penalty] : []));
  if (!('maximize' in problem)) return { goal: penalised(objectiveOf(problem)), divisor: 1 };
  const { reward, risk } = problem.maximize;
  const goalAt = (theta: number) => penalised(scaled(theta, risk), scaled(-1, reward));
  const [own, least] = [solution.weights, minimize(goalAt(solution.objective * (1 + EASING)))].map((x) =>
    valueOf(risk, x),
  );
  // Where it may shrink to nothing, it keeps the size that it has.
  return { goal: goalAt(solution.objective), divisor: least > VANISHING * own ? Math.min(least, own) : own };
}

/** Under `maxAssets` or `minPosition`, an asset that is not held stays at 0, and one that is keeps its side. */
function boundsOf({ lower: least, upper: most, holdings }: Limits, weights: Vector) {
  const [lower, upper] = [Float64Array.from(least), Float64Array.from(most)];
  const { minPosition = 0 } = holdings ?? {};
  const bounds: Inequality[] = [];
  weights.forEach((weight, asset) => {
    if (holdings && weight === 0) return void (lower[asset] = upper[asset] = 0);
    for (const [side, box, sign] of [
      ['min', lower, 1],
      ['max', upper, -1],
    ] as const) {
      // How far the least position lies inside the bound. At 0 they coincide, and easing either alone gains nothing.
      const inside = minPosition > 0 && sign * weight > 0 ? minPosition - sign * box[asset] : -1;
      if (inside > 0) box[asset] = sign * minPosition;
      if (inside !== 0 && Number.isFinite(box[asset]))
        bounds.push({ asset, side, limit: box[asset], isMinPosition: inside > 0 });
    }
  });
  return { lower, upper, bounds };
}

/** A fixed budget, a target return and a strategy's own equations cannot be eased. */
const inequalitiesOf = (constraints: readonly Constraint[]): Inequality[] =>
  constraints.flatMap((constraint, rule) =>
    constraint.min === constraint.max && constraint.key !== 'groups' && constraint.key !== 'exposures'
      ? []
      : (['min', 'max'] as const).flatMap((side) =>
          Number.isFinite(constraint[side]) ? { constraint, rule, side, limit: constraint[side] } : [],
        ),
  );
