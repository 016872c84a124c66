// The proof of an optimum rests on tangents that lie nowhere above the measure. A user's formula is held to that.
import { AllocationError, brief, isList, MachineError, messageOf } from '../../common/index.js';
import { portfolioReturns, type Window } from '../../estimate/index.js';
import { inner, interpolate, largest, Random, sum, sumOfSizes, zeros, type Vector } from '../../math/index.js';
import { probabilitiesOf, scenarioTerm, type Term } from '../../terms/index.js';

export interface LossValue {
  readonly value: number;
  readonly slopes: ArrayLike<number>;
}

type Formula = (losses: Float64Array, probabilities: Float64Array) => LossValue;

interface Tangent {
  readonly losses: Vector;
  readonly value: number;
  readonly slopes: Vector;
  /** The tangent's value where every loss is 0. */
  readonly intercept: number;
  /** The size of the numbers in it, by which rounding is judged. */
  readonly size: number;
}

const PROBES = 24;
const RECENT = 12;
const ROUNDING = 1e-9;

/**
 * A term for a formula that is not trusted. Each tangent is compared, both ways, with those of a spread of portfolios and
 * of the latest ones that the solver tried. The last of those lie all around its answer.
 */
export function testedTerm(name: string, window: Window, formula: Formula): Term {
  const probabilities = probabilitiesOf(window);
  const tangentAt = (losses: Vector) => checkedTangent(name, formula, losses, probabilities);
  const probes: Tangent[] = [];
  const keep = (tangent: Tangent, others: Tangent[]) => {
    for (const other of others) demandConvex(name, tangent, other);
    return tangent;
  };
  const points = probeLosses(window);
  for (const losses of points) probes.push(keep(tangentAt(losses), probes));
  // Slopes that are wrong by a little show only over a short step.
  probes.forEach((probe, k) => keep(tangentAt(interpolate(probe.losses, points[(k + 1) % PROBES], 1e-3)), [probe]));

  const term = scenarioTerm(name, 'polyhedral', window, () => {
    const recent: Tangent[] = [];
    let count = 0;
    return {
      weigh(losses, shares) {
        const tangent = (recent[count++ % RECENT] = keep(keep(tangentAt(losses), probes), recent));
        shares.set(tangent.slopes);
        return tangent.value;
      },
    };
  });
  // Its units are unknown, so its typical size is measured.
  const size = sum(probes.map(({ value }) => Math.abs(value))) / PROBES;
  return {
    ...term,
    parts: term.parts.map(({ factor, piece }) => ({ factor, piece: { ...piece, size: size || piece.size } })),
  };
}

/** The losses of 1/n and of random portfolios: some spread widely, some nearly all in one asset, and some with shorts. */
function probeLosses(window: Window): Vector[] {
  const random = new Random('convexity', window.dates.at(-1) ?? '');
  return Array.from({ length: PROBES }, (_, k) => {
    const amounts = zeros(window.assets.length).map(
      () => Math.exp((k % 4) * random.normal()) + (k && random.uniform()),
    );
    const total = sum(amounts);
    const shift = () => (k % 6 === 5 ? (0.5 * random.normal()) / amounts.length : 0);
    return portfolioReturns(
      window,
      amounts.map((amount) => shift() - amount / total),
    );
  });
}

function checkedTangent(name: string, formula: Formula, given: Vector, probabilities: Vector): Tangent {
  const losses = given.slice();
  try {
    const { value, slopes: list } = { ...formula(given.slice(), probabilities.slice()) };
    if (!Number.isFinite(value) || !isList(list) || list.length !== losses.length)
      throw new Error(
        `It must return { value, slopes }: a finite number, and one for each of the ${losses.length} losses.`,
      );
    const slopes = Float64Array.from(list);
    const size = Math.abs(value) + sumOfSizes(slopes) * largest(losses);
    if (!Number.isFinite(size)) throw new Error('One of its slopes is not a finite number.');
    return { losses, value, slopes, intercept: value - inner(slopes, losses), size };
  } catch (error) {
    throw (
      MachineError.behind(error) ??
      new AllocationError('BAD_MEASURE', `The measure ${name}: ${messageOf(error)}`, { cause: error })
    );
  }
}

function demandConvex(name: string, one: Tangent, other: Tangent): void {
  for (const [from, to] of [
    [one, other],
    [other, one],
  ]) {
    const promised = from.intercept + inner(from.slopes, to.losses);
    if (promised - to.value <= ROUNDING * (from.size + to.size)) continue;
    const proof = `its value and slopes at one portfolio imply at least ${brief(promised)} at another, where it gives ${brief(to.value)}`;
    throw new AllocationError(
      'NOT_CONVEX',
      `The measure ${name} is not convex, or its slopes are wrong: ${proof}. No optimum of it can be proved.`,
    );
  }
}
