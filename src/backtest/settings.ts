import { z } from 'zod';
import { fractionSchema } from '../common/index.js';
import { costsSchema } from '../costs/index.js';
import { estimatorSchema } from '../estimate/index.js';
import { constraintsSchema, type SolverChoice } from '../optimize/index.js';
import { selectionShape, type SelectionRules } from '../select/index.js';
import { calendarPeriod } from './calendar-periods.js';
import type { FlowSettings } from './flows.js';

const WINDOW = 'must be at least 2, or 0 where no strategy needs a history';
const windowLength = z
  .int()
  .min(0, WINDOW)
  .refine((length) => length !== 1, WINDOW);

const windowSchema = z.union([
  windowLength.describe('The number of returns in each estimation window.'),
  z.strictObject({
    length: windowLength.optional().describe('The number of returns in each window; if it expands, in the first.'),
    expanding: z.boolean().optional().describe('Keep the oldest returns as new ones arrive.'),
    frequency: z
      .enum(['weekly', 'monthly', 'quarterly', 'yearly'])
      .optional()
      .describe("Estimate on returns compounded to this frequency, while marking to market at the data's own."),
  }),
]);

const every = z.union(
  [z.int().min(1), calendarPeriod, z.literal('never'), z.enum(['day', 'daily']).transform(() => 1)],
  'must be a number of periods, or one of day, week, month, quarter, year, never',
);

const rebalanceKeys = z.strictObject({
  every: every
    .optional()
    .describe('A number of periods; the end of each week, month, quarter or year; or never. Default: 1.'),
  band: fractionSchema('0.05 for five points of weight').describe(
    'On those dates, rebalance only if a weight has drifted further than this from its last target.',
  ),
  lag: z.int().min(0).optional().describe('The periods between a decision and its trades. Default: 0.'),
});

const rebalanceSchema = z.union([rebalanceKeys, every.transform((every): RebalanceRule => ({ every }))]);

const cashSchema = z.strictObject({
  reserve: fractionSchema('0.1').describe('A share of wealth kept in cash, at the risk-free rate.'),
  volatilityTarget: z
    .number()
    .positive()
    .max(2, 'must be a yearly fraction, such as 0.1 for 10%')
    .optional()
    .describe('Scale the portfolio against cash so that its estimated yearly volatility is this.'),
  maxLeverage: z
    .number()
    .positive()
    .optional()
    .describe('The most that the volatility target may scale the portfolio by; above 1 it borrows. Default: 1.'),
});

/** What a study sets for every strategy, and a strategy or a cell of its grid may override key by key. */
export const rulesSchema = z.strictObject({
  window: windowSchema
    .optional()
    .describe('The returns that each decision sees. Default: by the frequency of the data.'),
  ...selectionShape,
  estimator: estimatorSchema.optional().describe('How means, covariances and scenarios are estimated.'),
  constraints: constraintsSchema.optional().describe('Limits on the weights.'),
  rebalance: rebalanceSchema.optional().describe('When to trade. Default: every period.'),
  costs: costsSchema.optional().describe('What trading and holding cost. Default: nothing.'),
  cash: cashSchema.optional().describe('How much to keep in cash. Default: none.'),
  onFailure: z
    .enum(['hold', 'equal-weight', 'stop'])
    .optional()
    .describe('What to do where a strategy gives no weights. Default: hold.'),
});

export type Rules = z.output<typeof rulesSchema>;
export type WindowRule = Exclude<z.output<typeof windowSchema>, number> & { readonly length: number };
export type RebalanceRule = z.output<typeof rebalanceKeys>;
export type CashRule = z.output<typeof cashSchema>;

/** All that decides one strategy's walk, besides the data and the strategy itself. Plain JSON. */
export interface Settings
  extends Required<Readonly<Omit<Rules, keyof SelectionRules>>>, Readonly<SelectionRules>, FlowSettings {
  readonly window: WindowRule;
  readonly solver: SolverChoice;
}
