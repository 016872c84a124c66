import { z } from 'zod';
import type { Run } from '../../evaluate/index.js';

/** In the order of the page. The summary is not among them, since every report has it. */
const SECTION_IDS = [
  'results',
  'wealth',
  'lasting',
  'calendar',
  'rolling',
  'significance',
  'attribution',
  'sweeps',
  'overfitting',
  'tuning',
  'universes',
  'risk',
  'forecasts',
  'correlation',
  'costs',
  'capacity',
  'strategies',
  'assets',
  'frontiers',
  'checks',
  'study',
] as const;

export type SectionId = (typeof SECTION_IDS)[number];

export const reportSchema = z.strictObject({
  sections: z
    .array(z.enum(['summary', ...SECTION_IDS]))
    .optional()
    .describe('The sections that follow the summary, in the order given. Default: all that apply.'),
});

export type ReportOptions = z.output<typeof reportSchema>;

/** Those that the run's study asks for after the summary. */
export function chosenSections({ study }: Run): SectionId[] {
  const { sections = SECTION_IDS } = (study as { report?: ReportOptions }).report ?? {};
  return [...new Set(sections)].filter((id) => id !== 'summary');
}
