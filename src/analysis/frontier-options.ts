import { z } from 'zod';
import { riskMeasureSchema } from '../measures/index.js';
import { parameters } from '../plugin/api.js';

const POINTS = 'must be a whole number from 2 to 500';
const HORIZON = 'must be a whole number of periods, 2 or more';

export const frontierSchema = z
  .strictObject({
    kind: z
      .enum(['mean-risk', 'surface', 'skewness'])
      .default('mean-risk')
      .describe('Return against risk, the mean-variance-CVaR surface, or skewness against variance.'),
    risk: riskMeasureSchema.optional().describe('The risk measure of a mean-risk frontier. Left out: stdev.'),
    confidence: parameters.confidence
      .optional()
      .describe('The level of CVaR for surface and skewness. Left out: 0.95.'),
    points: z
      .int(POINTS)
      .min(2, POINTS)
      .max(500, POINTS)
      .optional()
      .describe('How many levels of return. Left out: 20, or 6 for surface, or 10 for skewness.'),
    horizon: z
      .int(HORIZON)
      .min(2, HORIZON)
      .optional()
      .describe('How many later periods the out-of-sample figures cover. Left out: a year.'),
  })
  .refine(({ kind, risk }) => kind === 'mean-risk' || !risk, {
    path: ['risk'],
    error: 'must be left out, unless kind is mean-risk',
  })
  .refine(({ kind, confidence }) => kind !== 'mean-risk' || confidence === undefined, {
    path: ['confidence'],
    error: 'must go with the risk measure in a mean-risk frontier, as in risk: { measure: cvar, confidence: 0.95 }',
  });

/** Which frontier to draw: one of a study's `frontiers`, without its date. */
export type FrontierOptions = z.input<typeof frontierSchema>;
