import { z } from 'zod';
import { dialectShape, unitSchema } from '../source/schema.js';

const seriesShape = {
  file: z.string().min(1).optional().describe("A file of its own. Left out: the study's data."),
  column: z
    .string()
    .min(1)
    .optional()
    .describe("The column. One of the study's data is then not an asset, unless data.assets lists it."),
  unit: unitSchema.optional().describe('Of returns or rates: fraction or percent.'),
  ...dialectShape,
};

const isLocated = ({ file, column }: { file?: string; column?: string }) => file !== undefined || column !== undefined;
const NOT_LOCATED = 'Give a file, a column, or both';
const RATE_AS_TEXT = 'Write the yearly rate as a plain fraction, with a point and no quotes: 0.03 for 3%';

export const riskFreeSchema = z.union([
  z.number().gt(-1).lt(1, 'Give the yearly rate as a fraction: 0.03 for 3%').describe('A yearly rate, as a fraction.'),
  z
    .string()
    .min(1)
    .refine((text) => !/^[-\d.,% ]+$/.test(text), RATE_AS_TEXT)
    .describe("A file of yearly rates, such as FRED's."),
  z
    .strictObject({
      ...seriesShape,
      kind: z
        .enum(['rate', 'returns', 'prices'])
        .optional()
        .describe('A yearly rate, the return of each period, or the value of a cash account.'),
    })
    .refine(isLocated, NOT_LOCATED),
]);

export const benchmarkSeriesSchema = z
  .strictObject({
    ...seriesShape,
    kind: z
      .enum(['prices', 'returns'])
      .optional()
      .describe("Left out: prices for a file, and the data's own kind for a column."),
    name: z.string().min(1).optional().describe("Its name in results. Left out: the column's."),
  })
  .refine(isLocated, NOT_LOCATED);

export type RiskFreeOptions = z.output<typeof riskFreeSchema>;
export type BenchmarkSeriesOptions = z.output<typeof benchmarkSeriesSchema>;
export type SeriesOptions = Exclude<RiskFreeOptions, number | string>;
