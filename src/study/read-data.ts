import { z } from 'zod';
import type { DataOptions } from '../data/schema.js';
import { benchmarkSeriesSchema, columnsToSetAside, riskFreeSchema } from '../data/series.js';
import { readStudyFile } from './read.js';
import { studySchema } from './schema.js';
import { validate } from './validate.js';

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
