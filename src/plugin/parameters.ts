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
    .describe('The number of clusters. There is never more than one for each asset. Default: √n, rounded.'),
  confidence: z.number().min(0, FRACTION).lt(1, FRACTION),
  exponent: z.number().gt(0, EXPONENT).max(1, EXPONENT).default(0.5),
  /** `measure`, and the parameters of the measure that it names: what `riskTerm` takes. */
  risk: measureParams,
  riskAversion: z
    .number()
    .min(0, 'must be 0 or more, such as 5')
    .default(5)
    .describe('λ, the mean return that you would give up to remove one unit of variance.'),
  sampling: z
    .enum(['resample', 'chi'])
    .default('resample')
    .describe(
      'How the uncertainty of the mean is modelled. `resample` gives it the covariance of the returns divided by their number. `chi` is far more cautious, and needs more returns than assets.',
    ),
  samples: z
    .int('must be a whole number, such as 10000')
    .min(2, 'must be 2 or more, such as 10000')
    .max(MOST_SAMPLES, `must be at most ${MOST_SAMPLES}; leave it out for the exact limit`)
    .optional()
    .describe('The number of means to draw at random. Default: none, and the exact formula is used.'),
  /** `by`, `periods` and `skip`: what `context.scores` takes. */
  score: scoreShape,
  series: seriesName,
  seed: z
    .int('must be a whole number, such as 1')
    .default(1)
    .describe('The seed of the random draws, which also depend on the date.'),
  weights: z.record(z.string(), z.number()).superRefine((weights, context) => {
    const total = sum(Object.values(weights));
    if (Math.abs(total - 1) <= 1e-9) return;
    const message = `must be fractions that sum to 1, such as 0.6 and 0.4, but they sum to ${Number(total.toPrecision(10))}`;
    context.addIssue({ code: 'custom', message });
  }),
};
