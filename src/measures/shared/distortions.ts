import { InputError } from '../../common/index.js';
import type { Vector } from '../../math/index.js';

/** A concave g with g(0) = 0 and g(1) = 1, which turns the probability of the worst losses into their weight. */
export interface Distortion {
  readonly name: string;
  readonly g: (probability: number) => number;
  /** For CVaR alone: the probability of the losses that count. */
  readonly tail?: number;
}

const CONCAVITY_TOLERANCE = 1e-9;
const MOST_REMEMBERED = 256;

/** Even steps, and ever finer ones towards 0, where distortions bend most. */
const TEST_POINTS = [
  0,
  ...Array.from({ length: 12 }, (_, k) => 2 ** (k - 22)),
  ...Array.from({ length: 1024 }, (_, k) => (k + 1) / 1024),
];

// A strategy names its distortion on every date, and a spectrum costs as much as a solve, so both are remembered.
const builtIn = new Map<string, Distortion>();
const accepted = new WeakMap<Distortion['g'], Distortion>();
const spectra = new WeakMap<Distortion, Float64Array>();

/** A g that is known to be concave. Its name must hold its parameters. */
export function namedDistortion(name: string, g: Distortion['g'], tail?: number): Distortion {
  const known = builtIn.get(name);
  if (known) return known;
  if (builtIn.size >= MOST_REMEMBERED) builtIn.clear();
  const made = accept(name, g, tail);
  builtIn.set(name, made);
  return made;
}

function accept(name: string, g: Distortion['g'], tail?: number): Distortion {
  const made: Distortion = { name, g: (u) => (u <= 0 ? 0 : u >= 1 ? 1 : g(u)), ...(tail && { tail }) };
  accepted.set(g, made).set(made.g, made);
  return made;
}

export function demandRange(holds: boolean, parameter: string, value: number, range: string): void {
  if (!holds) throw new InputError('BAD_DISTORTION', `${parameter} is ${value}, but must be ${range}.`);
}

/** Your own g. It is refused unless it rises from g(0) = 0 to g(1) = 1 and is concave on a fine grid. */
export function distortion(g: Distortion['g'], name = 'distortion risk'): Distortion {
  const known = accepted.get(g);
  if (known?.name === name) return known;
  const fault = faultOf(g);
  if (fault) throw new InputError('BAD_DISTORTION', `The distortion ${fault}`);
  return accept(name, g);
}

function faultOf(g: Distortion['g']): string | undefined {
  const values = TEST_POINTS.map((u) => g(u));
  // A formula with u·ln u in it has no value at 0, only a limit.
  if (Number.isNaN(values[0])) values[0] = 0;
  const [first, last] = [values[0], values[values.length - 1]];
  if (!(Math.abs(first) <= CONCAVITY_TOLERANCE && Math.abs(last - 1) <= CONCAVITY_TOLERANCE)) {
    return `must have g(0) = 0 and g(1) = 1, but has g(0) = ${first} and g(1) = ${last}.`;
  }
  const stray = values.findIndex((value) => !(Math.abs(value - 0.5) <= 0.5 + CONCAVITY_TOLERANCE));
  if (stray >= 0) return `must stay between 0 and 1, but g(${TEST_POINTS[stray]}) = ${values[stray]}.`;
  for (let k = 1; k + 1 < values.length; k++) {
    const share = (TEST_POINTS[k] - TEST_POINTS[k - 1]) / (TEST_POINTS[k + 1] - TEST_POINTS[k - 1]);
    const chord = values[k - 1] + share * (values[k + 1] - values[k - 1]);
    if (values[k] < chord - CONCAVITY_TOLERANCE) {
      return `is not concave near u = ${TEST_POINTS[k]}, so its risk measure is not coherent. Give a g whose slope never rises.`;
    }
  }
  return undefined;
}

/** The weight of each of `length` equally likely losses, worst first: g(k/T) − g((k − 1)/T). */
export const spectrum = (measure: Distortion, length: number): Float64Array => sharedSpectrum(measure, length).slice();

export function sharedSpectrum(measure: Distortion, length: number): Vector {
  let weights = spectra.get(measure);
  if (weights?.length !== length) {
    const levels = Float64Array.from({ length: length + 1 }, (_, k) => measure.g(k / length));
    weights = Float64Array.from({ length }, (_, k) => levels[k + 1] - levels[k]);
    // Rounding must not make a straight stretch of g look bent: losses of equal weight need no sorting.
    for (let k = 1; k < length; k++) if (Math.abs(weights[k] - weights[k - 1]) < 1e-15) weights[k] = weights[k - 1];
    spectra.set(measure, weights);
  }
  return weights;
}

/** The same measure on `length` equally likely losses, as a mixture of CVaRs whose weights sum to one. */
export function cvarMixture(measure: Distortion, length: number): { confidence: number; weight: number }[] {
  const weights = spectrum(measure, length);
  return Array.from(weights, (weight, k) => ({
    confidence: (length - k - 1) / length,
    weight: (k + 1) * (weight - (weights.at(k + 1) ?? 0)),
  })).filter(({ weight }) => weight > 1e-12);
}
