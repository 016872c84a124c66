import { z } from 'zod';

/** In the order of the page. The summary is not among them, since every report has it. */
export const SECTION_IDS = [
  'results',
  'wealth',
  'lasting',
  'significance',
  'sweeps',
  'overfitting',
  'tuning',
  'universes',
  'risk',
  'rolling',
  'calendar',
  'forecasts',
  'correlation',
  'assets',
  'costs',
  'capacity',
  'strategies',
  'frontiers',
  'checks',
  'study',
] as const;

export type SectionId = (typeof SECTION_IDS)[number];

export const reportSchema = z.strictObject({
  sections: z
    .array(z.enum(['summary', ...SECTION_IDS]))
    .optional()
    .describe('The sections that follow the summary, in this order. Default: all that apply.'),
});

export type ReportOptions = z.output<typeof reportSchema>;
