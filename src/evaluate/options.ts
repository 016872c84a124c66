import { z } from 'zod';
import { dateSchema } from '../common/index.js';
import { seriesName } from '../select/index.js';

/** As in DeMiguel, Garlappi and Uppal (2009). */
export const DEFAULT_RISK_AVERSION = 1;

const namedPeriod = z
  .strictObject({
    name: z.string().min(1).describe('The name of the period in the results.'),
    from: dateSchema.optional().describe('The date of its first return. Default: the start of the run.'),
    to: dateSchema.optional().describe('The date of its last return. Default: the end of the run.'),
  })
  .refine(({ from, to }) => !from || !to || from <= to, { path: ['to'], error: 'must not be before "from"' });

export type NamedPeriod = z.output<typeof namedPeriod>;

/** The `evaluation` section of a study. */
export const evaluationSchema = z.strictObject({
  periods: z
    .array(namedPeriod)
    .refine((periods) => new Set(periods.map(({ name }) => name)).size === periods.length, {
      error: 'must each have a name of their own',
    })
    .default([])
    .describe('Named spans of time, such as a crisis, for which the metrics are also given. Both ends are inclusive.'),
  significance: z
    .number()
    .gt(0)
    .lt(0.5, { error: 'must be a fraction below 0.5, such as 0.05 for 95% confidence' })
    .default(0.05)
    .describe('The level of every test, which is the accepted chance of mistaking luck for a real difference.'),
  seed: z.int().default(1).describe("The seed of the bootstrap's random draws."),
  resamples: z.int().min(499).max(100_000).default(1999).describe('The number of histories that the bootstrap draws.'),
  riskAversion: z
    .number()
    .min(0)
    .default(DEFAULT_RISK_AVERSION)
    .describe('The risk aversion γ in the certainty equivalent, mean − γ/2 · variance.'),
  trials: z
    .int()
    .min(1)
    .optional()
    .describe(
      'The number of strategies that you tried in all, including any that you dropped. The tests allow for them. Default: those in the study.',
    ),
  factors: seriesName
    .optional()
    .describe(
      'The name of a series of factor returns, on which each strategy is regressed. A column called RF is ignored. Default: no regression.',
    ),
});

/** As the user writes them. */
export type EvaluationOptions = z.input<typeof evaluationSchema>;
