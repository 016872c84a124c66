import {
  AllocationError,
  atLeast,
  between,
  defineStrategy,
  equalTo,
  linear,
  meanReturn,
  portfolioReturns,
  valueOf,
  variance,
  z,
  type Constraint,
  type Window,
} from '../src/plugin/api.js';

/** A smaller gain in skewness is the solver's rounding. */
const LEAST_GAIN = 1e-9;
/** With a smaller σ, so is the skewness itself. */
const RISKLESS = 1e-7;

type Centred = Pick<Window, 'assets' | 'returns'>;

/** The mean of the values, each to this power. */
const moment = (values: Float64Array, power: number): number =>
  values.reduce((total, value) => total + value ** power, 0) / values.length;

/** The window's returns, less each asset's sample mean. */
function centredReturns(window: Window): Centred {
  const means = window.assets.map((_, j) => moment(window.column(j), 1));
  return { assets: window.assets, returns: window.returns.map((value, k) => value - means[k % means.length]) };
}

/** The portfolio's centred returns αₜ, with their σ and skewness. */
function shapeOf(centred: Centred, x: Float64Array) {
  const alphas = portfolioReturns(centred, x);
  const [T, m2] = [alphas.length, moment(alphas, 2)];
  return { alphas, sigma: Math.sqrt((m2 * T) / (T - 1)), skewness: moment(alphas, 3) / m2 ** 1.5 };
}

/** Each centred return stays within ε of its αₜ at `x`, while the linearised sum of their cubes grows by δ. */
function moreSkewedThan(x: Float64Array, centred: Centred, epsilon: number, delta: number): Constraint[] {
  const n = x.length;
  const { alphas } = shapeOf(centred, x);
  const chordSlopes = alphas.map((alpha) => 3 * alpha ** 2 + epsilon ** 2);
  const cubes = linear(
    x.map((_, i) => chordSlopes.reduce((total, slope, t) => total + slope * centred.returns[t * n + i], 0)),
  );
  const step = (alpha: number, t: number) =>
    between(
      linear(centred.returns.subarray(t * n, (t + 1) * n)),
      alpha - epsilon,
      alpha + epsilon,
      'a step within epsilon',
    );
  return [atLeast(cubes, valueOf(cubes, x) + delta, 'a gain of delta'), ...Array.from(alphas, step)];
}

export default defineStrategy({
  name: 'boyle-ding',
  summary: 'Raises the skewness of the minimum-variance portfolio in small steps that keep its mean.',
  params: z.strictObject({
    epsilon: z
      .number()
      .positive('must be a return above 0, such as 0.01')
      .optional()
      .describe(
        "ε, the most that one step may move any of the portfolio's returns. Default: σ/2, with the σ of the portfolio so far.",
      ),
    delta: z
      .number()
      .min(0, 'must be 0 or more, such as 0.00005')
      .optional()
      .describe('δ, the amount that each step must add to the sum of cubed deviations. Default: Tσ³/20.'),
    maxSteps: z
      .int()
      .min(1, 'must be 1 or more')
      .default(1000)
      .describe('The largest number of steps in one decision.'),
  }),
  allocate({ window, optimize }, params) {
    let best = optimize({ minimize: variance(window) });
    const sameMean = equalTo(meanReturn(window), valueOf(meanReturn(window), best.weights));
    const centred = centredReturns(window);

    for (let step = 0; step < params.maxSteps; step++) {
      const { sigma, skewness } = shapeOf(centred, best.weights);
      if (sigma < RISKLESS) break;
      const { epsilon = sigma / 2, delta = (window.length * sigma ** 3) / 20 } = params;
      try {
        const subjectTo = [sameMean, ...moreSkewedThan(best.weights, centred, epsilon, delta)];
        const next = optimize({ minimize: variance(window), subjectTo });
        if (!(shapeOf(centred, next.weights).skewness > skewness + LEAST_GAIN)) break;
        best = next;
      } catch (error) {
        if (error instanceof AllocationError && error.code === 'INFEASIBLE') break;
        throw error;
      }
    }
    return best;
  },
});
