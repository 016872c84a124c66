import { z } from 'zod';
import { benchmarkSeriesSchema, columnsToSetAside, riskFreeSchema, type DataOptions } from '../../data/index.js';
import { readStudyFile } from '../document/read-study.js';
import { validate } from '../document/validate.js';
import { studySchema } from '../schema/schema.js';

const dataSections = z.object({
  data: studySchema.shape.data,
  riskFree: riskFreeSchema.optional(),
  benchmark: z.unknown().optional(),
});

/** What a study file says of its data, for commands that need no strategies. */
export function readStudyData(file: string): { data: DataOptions; baseDir: string; reserved: string[] } {
  const document = readStudyFile(file);
  const { data, riskFree, benchmark } = validate(dataSections, document.contents, (path) => document.place(path));
  const reserved = columnsToSetAside(riskFree, benchmarkSeriesSchema.safeParse(benchmark).data);
  return { data, baseDir: document.baseDir, reserved };
}
