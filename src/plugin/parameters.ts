import { z } from 'zod';
import { sum } from '../math/index.js';
import { measureParams } from '../measures/index.js';
import { scoreShape, seriesName } from '../select/index.js';

const FRACTION = 'must be a fraction below 1, such as 0.95';
const EXPONENT = 'must be above 0 and at most 1, such as 0.5';
const COUNT = 'must be a whole number, 1 or more';
const MOST_SAMPLES = 1_000_000;

/** Parameters that several strategies have, so that each is named, checked and explained alike. */
export const parameters = {
  clusters: z
    .int(COUNT)
    .min(1, COUNT)
    .optional()
    .describe('How many clusters, at most one for each asset. Default: √n, rounded.'),
  confidence: z.number().min(0, FRACTION).lt(1, FRACTION),
  exponent: z.number().gt(0, EXPONENT).max(1, EXPONENT).default(0.5),
  /** `measure`, and the parameters of the measure that it names: what `riskTerm` takes. */
  risk: measureParams,
  riskAversion: z
    .number()
    .min(0, 'must be 0 or more, such as 5')
    .default(5)
    .describe('λ, the price of variance in units of mean return.'),
  sampling: z
    .enum(['resample', 'chi'])
    .default('resample')
    .describe('How uncertain the mean is: resample has covariance Q/T; chi is far more cautious, and needs T > n.'),
  samples: z
    .int('must be a whole number, such as 10000')
    .min(2, 'must be 2 or more, such as 10000')
    .max(MOST_SAMPLES, `must be at most ${MOST_SAMPLES}; leave it out for the exact limit`)
    .optional()
    .describe('How many means to draw. Default: the closed form, which is their exact limit.'),
  /** `by`, `periods` and `skip`: what `context.scores` takes. */
  score: scoreShape,
  series: seriesName,
  seed: z.int('must be a whole number, such as 1').default(1).describe('With the date, it fixes the draws.'),
  weights: z.record(z.string(), z.number()).superRefine((weights, context) => {
    const total = sum(Object.values(weights));
    if (Math.abs(total - 1) <= 1e-9) return;
    const message = `must be fractions that sum to 1, such as 0.6 and 0.4, but they sum to ${Number(total.toPrecision(10))}`;
    context.addIssue({ code: 'custom', message });
  }),
};
