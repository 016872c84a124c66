import { z } from 'zod';
import { riskLimitSchema } from '../../measures/index.js';

const range = {
  min: z.number().optional().describe('The least weight, as a fraction.'),
  max: z.number().optional().describe('The greatest weight, as a fraction.'),
};
const meanReturn = z.union([z.number(), z.literal('equal-weight')]);

/** Every key is optional, so that a strategy overrides the study key by key; `null` lifts the study's rule. */
export const constraintsSchema = z.strictObject({
  minWeight: z.number().nullish().describe('The least weight of each asset. Default 0; negative allows shorts.'),
  maxWeight: z.number().nullish().describe('The greatest weight of each asset, as a fraction. Default 1.'),
  bounds: z
    .record(z.string(), z.strictObject(range))
    .nullish()
    .describe('Bounds for single assets, by name, in place of minWeight and maxWeight.'),
  groups: z
    .record(z.string(), z.strictObject({ assets: z.array(z.string()).min(1).describe('Its members.'), ...range }))
    .nullish()
    .describe('Limits on the total weight of named groups of assets.'),
  maxLeverage: z.number().min(1).nullish().describe('The most gross exposure, Σ|weight|: 1.6 allows 130/30.'),
  minReturn: meanReturn.nullish().describe('A floor on the estimated mean return per period, or that of 1/n.'),
  targetReturn: meanReturn.nullish().describe('The exact estimated mean return per period, or that of 1/n.'),
  maxTurnover: z.number().min(0).nullish().describe('The most one-way turnover, ½Σ|Δweight|, at one rebalance.'),
  turnoverPenalty: z
    .number()
    .min(0)
    .nullish()
    .describe("Added to the objective for each unit of one-way turnover, in the objective's own units."),
  riskLimits: z.array(riskLimitSchema).nullish().describe('Upper limits on risk measures in the window.'),
});

export type Constraints = z.output<typeof constraintsSchema>;
