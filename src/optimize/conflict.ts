// Why constraints cannot all hold: the fewest that conflict, and the nearest values that would work.
import { AllocationError } from '../common/index.js';
import { zeros } from '../math/index.js';
import { isLinear, linear, scaled, valueOf, type Term } from '../terms/index.js';
import { BOUNDS } from './certificate/certificate.js';
import { Optimizer } from './optimizer.js';
import type { HoldingLimits, Limits } from './problem/limits.js';
import type { Constraint, Minimum } from './problem/problem.js';
import { constraintsOf } from './problem/rules.js';

/** An explanation must not cost much more than the decision. */
const MOST_NODES = 200;
const MOST_CURES = 4;
const HALVINGS = 10;

type HoldingKey = 'maxAssets' | 'minPosition';
type Suspect = Constraint | HoldingKey;

/** What to tell the user where these limits, with `extra`, admit no portfolio. Undefined where that is not proved. */
export function explainConflict(limits: Limits, extra: readonly Constraint[] = []): string | undefined {
  const trial = new Trial(limits);
  const keys = (['maxAssets', 'minPosition'] as const).filter((key) => limits.holdings?.[key]);
  const all: Suspect[] = [...keys, ...constraintsOf(limits).slice(1), ...extra];
  let proof = trial.conflictOf(all);
  if (!proof) return undefined;
  // The deletion filter (Chinneck and Dravnieks, 1991): a limit goes if the rest conflict without it.
  const named = all.filter((one) => typeof one !== 'string' && proof?.includes(one.name));
  let needed = trial.conflictOf(named) ? named : all;
  for (const one of needed) {
    const rest = needed.filter((other) => other !== one);
    const still = trial.conflictOf(rest);
    if (still) [needed, proof] = [rest, still];
  }
  if (needed.some((one) => typeof one === 'string'))
    proof = `No portfolio meets these together: ${[trial.budget.name, ...needed.map((one) => trial.nameOf(one)), BOUNDS].join('; ')}.`;
  const cures = needed.slice(0, MOST_CURES).flatMap((one) => {
    const value = trial.nearest(
      one,
      all.filter((other) => other !== one),
    );
    return value === undefined ? [] : `${value} for ${trial.nameOf(one)}`;
  });
  if (cures.length > 0) return `${proof} The nearest value that works is ${cures.join(', or ')}.`;
  return needed.length > 0 ? `${proof} More than one limit must be loosened.` : proof;
}

/** Solves under some of the limits, on an optimiser of its own, so that no later answer depends on an explanation. */
class Trial {
  readonly budget: Constraint;
  private readonly optimizer = new Optimizer();
  private readonly nothing: Term;

  constructor(private readonly limits: Limits) {
    [this.budget] = constraintsOf(limits);
    this.nothing = linear(zeros(limits.lower.length));
  }

  nameOf(one: Suspect): string {
    return typeof one === 'string' ? `${one} ${this.limits.holdings?.[one]}` : one.name;
  }

  /** The message, where they are proved to conflict. */
  conflictOf(some: readonly Suspect[]): string | undefined {
    const outcome = this.minimize(this.nothing, some);
    return outcome instanceof AllocationError && outcome.code === 'INFEASIBLE' ? outcome.message : undefined;
  }

  /** The value nearest to its own at which a limit can hold beside the `others`. */
  nearest(one: Suspect, others: readonly Suspect[]): number | undefined {
    if (typeof one === 'string') return this.nearestHoldings(one, others);
    for (const sign of isLinear(one.term) ? [1, -1] : [1]) {
      const extreme = this.minimize(scaled(sign, one.term), others);
      if (extreme instanceof AllocationError) return undefined;
      const value = valueOf(one.term, extreme.weights);
      if (sign > 0 ? value > one.max : value < one.min) return sign * roundedUp(sign * value) + 0;
    }
    return undefined;
  }

  /** By bisection, between the stated value and the one that limits nothing. */
  private nearestHoldings(key: HoldingKey, others: readonly Suspect[]): number | undefined {
    const works = (value: number) =>
      !(this.minimize(this.nothing, others, { [key]: value }) instanceof AllocationError);
    let [failing, working] = [this.limits.holdings?.[key] ?? 0, key === 'maxAssets' ? this.limits.lower.length : 0];
    if (!works(working)) return undefined;
    for (let step = 0; step < HALVINGS; step++) {
      const half = (failing + working) / 2;
      const middle = key === 'maxAssets' ? Math.floor(half) : Number(half.toPrecision(3));
      if (middle === failing || middle === working) break;
      if (works(middle)) working = middle;
      else failing = middle;
    }
    return working;
  }

  private minimize(objective: Term, some: readonly Suspect[], changes?: HoldingLimits): Minimum | AllocationError {
    const { limits, budget } = this;
    const kept = some.filter((one) => typeof one === 'string').map((key) => [key, limits.holdings?.[key]] as const);
    const holdings = { ...Object.fromEntries(kept), ...changes, maxNodes: MOST_NODES };
    const rules = [budget, ...some.filter((one) => typeof one !== 'string')];
    try {
      return this.optimizer.minimize(objective, rules, { ...limits, holdings });
    } catch (error) {
      if (error instanceof AllocationError) return error;
      throw error;
    }
  }
}

/** To four digits. What is only rounding above a round number stays there. */
function roundedUp(value: number): number {
  if (Math.abs(value) < 1e-12) return 0;
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(value))) - 3);
  return Number((Math.ceil(value / unit - 1e-8) * unit).toPrecision(4));
}
