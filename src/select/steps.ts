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
    assets: z.array(nameSchema.transform(String)).min(1).optional().describe('Keep these assets.'),
    ...scoreShape,
    by: scoreShape.by.optional().describe(scoreShape.by.description ?? ''),
    top: count.describe('Keep this many with the highest scores. Below 1: that share, rounded up.'),
    bottom: count.describe('Keep this many with the lowest scores. Below 1: that share, rounded up.'),
    above: limit.describe('Keep those whose score is above this. For a return it may be risk-free.'),
    below: limit.describe('Keep those whose score is below this. For a return it may be risk-free.'),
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

/** The rules of a study or a strategy that choose among the eligible assets. */
export const selectionShape = {
  select: z
    .array(stepSchema, 'must be a list of steps, such as [{ by: return, periods: 11, skip: 1, top: 5 }]')
    .optional()
    .describe("Steps that narrow the eligible assets, in order. A strategy's own list replaces the study's."),
  unselected: z
    .enum(['drop', 'safe'])
    .optional()
    .describe('safe gives the share of the assets that fail a threshold to safeAsset. Default: drop.'),
  safeAsset: nameSchema
    .transform(String)
    .nullish()
    .describe('Takes the wealth that selection leaves over. Default: cash.'),
};

export type SelectStep = z.output<typeof stepSchema>;
export type SelectionRules = z.output<z.ZodObject<typeof selectionShape>>;

export const isThreshold = ({ above, below }: SelectStep): boolean => (above ?? below) !== undefined;

export const selects = ({ select = [] }: SelectionRules): boolean => select.length > 0;
