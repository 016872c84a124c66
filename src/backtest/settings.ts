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
    length: windowLength
      .optional()
      .describe(
        'The number of returns in each window or, if the window expands, in the first. Default: as for `window`.',
      ),
    expanding: z.boolean().optional().describe('Keeps the oldest returns as new ones arrive. Default: false.'),
    frequency: z
      .enum(['weekly', 'monthly', 'quarterly', 'yearly'])
      .optional()
      .describe(
        "Estimates on returns compounded to this frequency, while the portfolio is still valued on every date of the data. Default: the data's.",
      ),
  }),
]);

const every = z.union(
  [z.int().min(1), calendarPeriod, z.literal('never'), z.enum(['day', 'daily']).transform(() => 1)],
  'must be a number of periods, or one of day, week, month, quarter, year, never',
);

const rebalanceKeys = z.strictObject({
  every: every
    .optional()
    .describe(
      "How often to decide: a number of periods; the data's last date in each week, month, quarter or year; or never after the first purchase. Default: 1.",
    ),
  band: fractionSchema('0.05 for five points of weight').describe(
    'On a scheduled date, rebalances only if some weight has drifted further than this from its last target. 0.05 is five percentage points. Default: none.',
  ),
  lag: z.int().min(0).optional().describe('The number of periods between a decision and its trades. Default: 0.'),
});

const rebalanceSchema = z.union([rebalanceKeys, every.transform((every): RebalanceRule => ({ every }))]);

const cashSchema = z.strictObject({
  reserve: fractionSchema('0.1').describe('The share of wealth that is kept in cash. Default: 0.'),
  volatilityTarget: z
    .number()
    .positive()
    .max(2, 'must be a yearly fraction, such as 0.1 for 10%')
    .optional()
    .describe(
      'At each rebalance, mixes the portfolio with cash so that its estimated yearly volatility is this. Default: none.',
    ),
  maxLeverage: z
    .number()
    .positive()
    .optional()
    .describe(
      'The largest factor by which the volatility target may scale the portfolio. Above 1 the account borrows. Default: 1.',
    ),
});

/** What a study sets for every strategy, and a strategy or a cell of its grid may override key by key. */
export const rulesSchema = z.strictObject({
  window: windowSchema
    .optional()
    .describe(
      'The past returns that each decision sees. Default: 252 days, 100 weeks, 60 months, 20 quarters or 10 years.',
    ),
  ...selectionShape,
  estimator: estimatorSchema
    .optional()
    .describe('How means, covariances and scenarios are estimated. Default: from the sample.'),
  constraints: constraintsSchema.optional().describe('Limits on the weights. Default: long only and fully invested.'),
  rebalance: rebalanceSchema.optional().describe('When to trade. Default: every period.'),
  costs: costsSchema.optional().describe('Trading costs and fees. Default: none.'),
  cash: cashSchema.optional().describe('A cash reserve or a volatility target. Default: none.'),
  onFailure: z
    .enum(['hold', 'equal-weight', 'stop'])
    .optional()
    .describe('The fallback: what to do on a date when a strategy gives no weights. Default: hold.'),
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
