import { z } from 'zod';
import { riskMeasureSchema } from '../measures/index.js';
import { parameters } from '../plugin/api.js';
import { capitalRatioSchema, lineWeightsSchema } from './insurer.js';

const LINES = 'must name the columns that are lines of business, such as Motor and Property';
const POINTS = 'must be a whole number from 2 to 500';
const HORIZON = 'must be a whole number of periods, 2 or more';

export const frontierSchema = z
  .strictObject({
    kind: z
      .enum(['mean-risk', 'surface', 'skewness', 'asset-liability'])
      .default('mean-risk')
      .describe(
        'What to draw: return against risk, the mean-variance-CVaR surface, skewness against variance, or the asset-liability frontier of an insurer.',
      ),
    risk: riskMeasureSchema.optional().describe('The risk measure of a mean-risk frontier. Default: stdev.'),
    confidence: parameters.confidence
      .optional()
      .describe('The confidence level of CVaR for surface, skewness and asset-liability. Default: 0.95.'),
    lines: z
      .union([z.array(z.string()).min(1, LINES), lineWeightsSchema], LINES)
      .optional()
      .describe(
        "For asset-liability, the columns that hold the margins of lines of business. Give a list, or each line's fixed share.",
      ),
    capitalRatio: capitalRatioSchema
      .optional()
      .describe('For asset-liability, the capital for each unit of premium. Default: 0.'),
    points: z
      .int(POINTS)
      .min(2, POINTS)
      .max(500, POINTS)
      .optional()
      .describe(
        'How many evenly spaced levels of return to use, from the least risk to the highest return. Default: 20 for mean-risk, 6 for surface, otherwise 10.',
      ),
    horizon: z
      .int(HORIZON)
      .min(2, HORIZON)
      .optional()
      .describe('How many later periods the out-of-sample figures cover. Default: a year.'),
  })
  .refine(({ kind, risk }) => kind === 'mean-risk' || !risk, {
    path: ['risk'],
    error: 'must be removed, unless kind is mean-risk',
  })
  .refine(({ kind, confidence }) => kind !== 'mean-risk' || confidence === undefined, {
    path: ['confidence'],
    error: 'must go with the risk measure in a mean-risk frontier, as in risk: { measure: cvar, confidence: 0.95 }',
  })
  .superRefine((given, context) => {
    const refuse = (key: string, message: string) => context.addIssue({ code: 'custom', path: [key], message });
    if (given.kind === 'asset-liability') return given.lines ? undefined : refuse('lines', LINES);
    for (const key of ['lines', 'capitalRatio'] as const) {
      if (given[key] !== undefined) refuse(key, 'must be removed, unless kind is asset-liability');
    }
  });

/** Which frontier to draw: one of a study's `frontiers`, without its date. */
export type FrontierOptions = z.input<typeof frontierSchema>;
