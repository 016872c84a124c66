// Deposits and withdrawals: when they are due, and what they come to.
import { z } from 'zod';
import { brief, dateSchema } from '../common/index.js';
import { dateOfDay, dayNumber, knownOn, type History, type Market, type NamedSeries } from '../data/index.js';
import { calendarPeriod, endsPeriod } from './calendar-periods.js';
import { DUST } from './trade.js';

const size = {
  amount: z
    .number()
    .optional()
    .describe('The money to deposit or, if negative, to withdraw. Give either this or `share`.'),
  share: z
    .number()
    .min(-1, {
      error: ({ input }) =>
        `must be a fraction of the wealth, -1 at the least. To withdraw ${-Number(input)}%, write ${brief(Number(input) / 100)}`,
    })
    .optional()
    .describe(
      "The fraction of the account's value to deposit or withdraw, in place of `amount`. -0.04 withdraws 4% at each payment.",
    ),
  indexed: z
    .boolean()
    .optional()
    .describe(
      'Makes `amount` follow the price index that `inflation` names. The amount is then in the money of the first decision. Default: false.',
    ),
};

function checkSize({ amount, share, indexed }: z.output<z.ZodObject<typeof size>>, context: z.RefinementCtx): void {
  const refuse = (message: string, ...path: string[]) => context.addIssue({ code: 'custom', message, path });
  if (amount === undefined && share === undefined)
    refuse('must have an amount of money, or a share of the wealth such as -0.04');
  else if (amount !== undefined && share !== undefined)
    refuse('must have an amount or a share, not both. To pay both, list two flows');
  else if (indexed && share !== undefined)
    refuse('Only an amount can follow inflation, since a share follows the wealth. Remove it', 'indexed');
}

export const flowSchema = z.union([
  z
    .strictObject({
      ...size,
      date: dateSchema.describe('The date of a single flow. It is paid on that date, or on the next one in the data.'),
    })
    .superRefine(checkSize),
  z
    .strictObject({
      ...size,
      every: calendarPeriod.describe("Repeats the flow on the data's last date in each such period."),
      from: dateSchema
        .optional()
        .describe('The first date on which a repeated flow may be paid. Default: the first decision.'),
      to: dateSchema
        .optional()
        .describe('The last date on which a repeated flow may be paid. Default: the end of the backtest.'),
    })
    .superRefine(checkSize),
]);

export type Flow = z.output<typeof flowSchema>;

/** The settings that decide what is paid into an account and out of it. */
export interface FlowSettings {
  /** The market's row of the first decision. */
  readonly firstRow: number;
  readonly initialWealth: number;
  readonly flows: readonly Flow[];
  /** The series of the price index, where some flow follows it. */
  readonly inflation?: string;
}

type Calendar = Pick<Market, 'dates' | 'origin'>;

export const isWithdrawal = ({ amount = 0, share = 0 }: Flow): boolean => amount < 0 || share < 0;

function isPaidOn(flow: Flow, { dates, origin }: Calendar, row: number): boolean {
  const date = dates[row];
  if ('date' in flow) return flow.date === date || (flow.date < date && flow.date > (dates[row - 1] ?? origin ?? date));
  return date >= (flow.from ?? date) && date <= (flow.to ?? date) && endsPeriod(dates, row, flow.every);
}

/** Nothing is paid on the last date, which starts no period. */
export const isEverPaid = (flow: Flow, calendar: Calendar, firstRow: number): boolean =>
  calendar.dates.some((_, row, { length }) => row >= firstRow && row < length - 1 && isPaidOn(flow, calendar, row));

/** The latest known value of a price index, or NaN. */
export const priceLevelOn = (index: NamedSeries, date: string): number => knownOn(index, date).latest(index.columns[0]);

/** The deposits less the withdrawals on a row, for an account that holds `wealth` before them. They take no more than that. */
export function flowOn({ market, series = {} }: History, settings: FlowSettings, row: number, wealth: number): number {
  const { flows, inflation = '', firstRow } = settings;
  let total = 0;
  for (const flow of flows) {
    if (!isPaidOn(flow, market, row)) continue;
    const { amount = 0, share = 0, indexed } = flow;
    const level = (on: number) => priceLevelOn(series[inflation], market.dates[on]);
    total += share * wealth + (indexed ? amount * (level(row) / level(firstRow)) : amount);
  }
  // Shares that add up to 1 may miss it by a rounding error, which must not pass for money left.
  return wealth + total <= DUST * wealth ? -wealth : total;
}

/** The same flows before `row`, the initial wealth again on it, and none later. */
export function refilledOn(row: number, { dates }: Calendar, { flows, initialWealth }: FlowSettings): Flow[] {
  const eve = dates[row - 1] ?? dateOfDay(dayNumber(dates[row]) - 1);
  const earlier = flows.flatMap((flow): Flow[] => {
    if ('date' in flow) return flow.date <= eve ? [flow] : [];
    return [{ ...flow, to: flow.to && flow.to < eve ? flow.to : eve }];
  });
  return [...earlier, { date: dates[row], amount: initialWealth }];
}
