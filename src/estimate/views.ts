// Views on portfolios, and the mean that Black and Litterman draw from them.
import { z } from 'zod';
import { AllocationError, dateSchema } from '../common/index.js';
import { addScaled, cholesky, dot, largest, multiply, solveCholesky, type Vector } from '../math/index.js';
import type { ActiveView, DecisionFacts } from './estimators/definition.js';

const CONFIDENCE = 'must be above 0 and at most 1, such as 0.5';

export const viewSchema = z
  .strictObject({
    weights: z
      .record(z.string(), z.number())
      .refine(
        (weights) => Object.values(weights).some(Boolean),
        'must give some asset a weight, as in { KO: 1, PEP: -1 }',
      )
      .describe('The portfolio that the view is about, such as `{ KO: 1, PEP: -1 }`.'),
    return: z
      .number()
      .describe(
        'The yearly return that you expect of that portfolio, as a fraction. Do not subtract the risk-free rate.',
      ),
    confidence: z
      .number()
      .gt(0, CONFIDENCE)
      .max(1, CONFIDENCE)
      .default(0.5)
      .describe('How sure you are of the view. At 1 it holds exactly.'),
    from: dateSchema
      .optional()
      .describe('The date on which the view was first held. Without it, the view counts as hindsight.'),
    to: dateSchema.optional().describe('The last date on which the view applies.'),
  })
  .refine(({ from = '', to = '9' }) => from <= to, { path: ['from'], error: 'must not be after to' });

export type View = z.output<typeof viewSchema>;

/** A view counts from `from` to `to`, while all its assets are in the window. */
export function activeViews(views: readonly View[], assets: readonly string[], facts: DecisionFacts): ActiveView[] {
  return views.flatMap(({ weights, return: yearly, confidence, from = '', to = '9' }) => {
    const columns = Object.keys(weights).map((asset) => assets.indexOf(asset));
    if (facts.date < from || facts.date > to || columns.includes(-1)) return [];
    const portfolio = new Float64Array(assets.length);
    Object.values(weights).forEach((weight, k) => (portfolio[columns[k]] = weight));
    return { portfolio, return: yearly / facts.periodsPerYear, confidence };
  });
}

/** μ + QAᵀ(AQAᵀ + Ω)⁻¹(q − Aμ), with Ωₖₖ = aₖᵀQaₖ(1 − c)/c. */
export function blackLitterman(prior: Vector, covariance: Vector, views: readonly ActiveView[]): Vector {
  const exposures = views.map(({ portfolio }) => multiply(covariance, portfolio));
  const system = views.flatMap(({ portfolio, confidence }, k) =>
    exposures.map((exposure, l) => dot(portfolio, exposure) / (k === l ? confidence : 1)),
  );
  const surprises = Float64Array.from(views, (view) => view.return - dot(view.portfolio, prior));
  const sizes = solveCholesky(cholesky(system), surprises);
  // Views that repeat each other leave the system singular, and still agree.
  if (!(largest(multiply(system, sizes).map((met, k) => met - surprises[k])) <= 1e-8 * largest(surprises) + 1e-15)) {
    const problem =
      'The views cannot all hold: certain ones contradict each other, or one is on a portfolio without risk.';
    throw new AllocationError('IMPOSSIBLE_VIEWS', `${problem} Lower their confidence, or remove one.`);
  }
  const mean = prior.slice();
  exposures.forEach((exposure, k) => addScaled(mean, sizes[k], exposure));
  return mean;
}
