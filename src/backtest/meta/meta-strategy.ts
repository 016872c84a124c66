// Strategies that follow the study's other strategies. They need those results, so they are no plugins.
import { z } from 'zod';
import { sum } from '../../math/index.js';

const tunedParams = z.strictObject({
  among: z
    .array(z.string())
    .min(1)
    .optional()
    .describe(
      'The strategies or grids to choose from, by name. Default: all but other `tuned` and `blend` strategies.',
    ),
  score: z
    .enum(['sharpe', 'sortino', 'cagr', 'volatility'])
    .default('sharpe')
    .describe('The metric that ranks them, after costs. For volatility, the lowest wins.'),
  lookback: z.int().min(2).optional().describe('How many of the latest periods are scored. Default: all so far.'),
  warmup: z
    .int()
    .min(2)
    .default(12)
    .describe('The number of periods needed for a score. Until then it holds all the candidates equally.'),
});

const blendParams = z.strictObject({
  shares: z
    .record(z.string(), z.number().positive())
    .refine((shares) => Math.abs(sum(Object.values(shares)) - 1) < 1e-9, 'must sum to 1')
    .describe("The share of each strategy, by name. A grid's share is split equally among its cells."),
});

export const META_STRATEGIES = [
  { name: 'blend', summary: "Holds a fixed mix of the study's other strategies.", params: blendParams },
  {
    name: 'tuned',
    summary: "Follows whichever of the study's other strategies has done best so far, and pays for switching.",
    params: tunedParams,
  },
];

export type TunedParams = z.output<typeof tunedParams>;
export type BlendParams = z.output<typeof blendParams>;

/** `underlying` is what it follows, as positions among the study's strategies. */
export type MetaStrategy =
  | { readonly kind: 'tuned'; readonly underlying: readonly number[]; readonly params: TunedParams }
  | { readonly kind: 'blend'; readonly underlying: readonly number[]; readonly shares: readonly number[] };
