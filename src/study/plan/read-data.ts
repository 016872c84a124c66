import { z } from 'zod';
import {
  benchmarkSeriesSchema,
  columnsToSetAside,
  riskFreeSchema,
  type DataOptions,
  type Files,
} from '../../data/index.js';
import type { StudyDocument } from '../document/document.js';
import { validateStudy } from '../document/validate.js';
import { studySchema } from '../schema/schema.js';

const dataSections = z.object({
  data: studySchema.shape.data,
  riskFree: riskFreeSchema.optional(),
  benchmark: z.unknown().optional(),
});

/** What a study file says of its data, for commands that need no strategies. */
export function readStudyData(document: StudyDocument): { data: DataOptions; files: Files; reserved: string[] } {
  const { data, riskFree, benchmark } = validateStudy(dataSections, document);
  const reserved = columnsToSetAside(riskFree, benchmarkSeriesSchema.safeParse(benchmark).data);
  return { data, files: document.files, reserved };
}
