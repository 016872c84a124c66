import { z } from 'zod';
import { nameSchema } from '../data/index.js';
import { scoreShape } from './scores.js';

const count = z
  .number()
  .positive()
  .refine((k) => k < 1 || Number.isInteger(k), 'must be a whole number of assets, or a share below 1 such as 0.2')
  .optional();
const limit = z.union([z.number(), z.literal('risk-free')]).optional();

const ACTIONS = ['assets', 'top', 'bottom', 'above', 'below'] as const;

const stepSchema = z
  .strictObject({
    assets: z.array(nameSchema.transform(String)).min(1).optional().describe('Keeps the assets in this list.'),
    ...scoreShape,
    by: scoreShape.by.optional().describe(scoreShape.by.description ?? ''),
    top: count.describe(
      'Keeps this many assets with the highest scores. A number below 1 is a share of the assets that have a score, rounded up.',
    ),
    bottom: count.describe('Keeps this many assets with the lowest scores. A number below 1 is a share, as for top.'),
    above: limit.describe(
      'Keeps the assets whose score is strictly above this. A return may be compared with risk-free, which is what cash earned over the same periods.',
    ),
    below: limit.describe(
      'Keeps the assets whose score is strictly below this. A return may be compared with risk-free.',
    ),
  })
  .superRefine((step, context) => {
    const refuse = (message: string, ...path: string[]) => context.addIssue({ code: 'custom', message, path });
    const [action, another] = ACTIONS.filter((key) => step[key] !== undefined);
    if (!action) refuse(`must say what to keep, with one of ${ACTIONS.join(', ')}`);
    else if (another) refuse(`must not have both ${action} and ${another}. Write a step for each`);
    else if (action === 'assets') {
      const idle = (['by', 'periods', 'skip'] as const).find((key) => step[key] !== undefined);
      if (idle) refuse('It has no effect beside assets. Write a step for each', idle);
    } else if (!step.by) refuse('must be return, volatility, trend or { series: NAME }', 'by');
    else if (step[action] === 'risk-free' && step.by !== 'return')
      refuse('must be a number, since only by: return can be compared with cash', action);
  });

/** The settings of a study or a strategy that choose among the eligible assets. */
export const selectionShape = {
  select: z
    .array(stepSchema, 'must be a list of steps, such as [{ by: return, periods: 11, skip: 1, top: 5 }]')
    .optional()
    .describe(
      "Steps that narrow the eligible assets, in order. A strategy's own list replaces the study's. Default: all eligible assets.",
    ),
  unselected: z
    .enum(['drop', 'safe'])
    .optional()
    .describe(
      'What happens to the share of the assets that fail a threshold: `drop` leaves it to the others, and `safe` gives it to `safeAsset`. Default: drop.',
    ),
  safeAsset: nameSchema
    .transform(String)
    .nullish()
    .describe('The asset that receives the wealth left over by selection. Default: cash.'),
};

export type SelectStep = z.output<typeof stepSchema>;
export type SelectionRules = z.output<z.ZodObject<typeof selectionShape>>;

export const isThreshold = ({ above, below }: SelectStep): boolean => (above ?? below) !== undefined;

export const selects = ({ select = [] }: SelectionRules): boolean => select.length > 0;
