import { z } from 'zod';
import { dataSchema, dialectShape, unitSchema } from '../source/schema.js';

const seriesShape = {
  file: z.string().min(1).optional().describe("The file or folder that holds the series. Default: the study's data."),
  column: z
    .string()
    .min(1)
    .optional()
    .describe(
      "The column that holds the series. A column of the study's data is then not an asset, unless data.assets lists it.",
    ),
  unit: unitSchema.optional().describe('The unit of returns or rates.'),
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
        .describe(
          "Whether the series holds a yearly rate, the return of each period, or the value of a cash account. A column of prices, or a file's column called RF, needs it. Default: rate for a file, and returns for a column of returns.",
        ),
    })
    .refine(isLocated, NOT_LOCATED),
]);

export const benchmarkSeriesSchema = z
  .strictObject({
    ...seriesShape,
    kind: z
      .enum(['prices', 'returns'])
      .optional()
      .describe(
        "Whether the series holds prices or returns. Default: prices for a file, and the data's own kind for a column.",
      ),
    name: z.string().min(1).optional().describe("The benchmark's name in the results. Default: the column's name."),
  })
  .refine(isLocated, NOT_LOCATED);

const { file, dates, prices: table, assets, column } = dataSchema.shape;
const days = z.int('must be a whole number of days').min(0).optional();

const namedSeriesKeys = z
  .strictObject({
    file,
    values: table.describe(
      'Numbers to use in place of a file, as a list for each column by name or a row for each date.',
    ),
    dates: dates.describe('The date of each row of values.'),
    assets: assets.describe('The columns to use. If values are given as rows, this names their columns. Default: all.'),
    kind: z
      .enum(['values', 'returns', 'prices'])
      .optional()
      .describe(
        "What the numbers are. Values are used as they are, on the dates as written. Returns and prices are converted to one return for each of the data's periods. Default: values.",
      ),
    unit: unitSchema
      .optional()
      .describe(
        'The unit of values or returns. Numbers in percent, or with a % sign, are divided by 100. Default: fraction.',
      ),
    delay: days.describe('How many calendar days after its date a row becomes known. Default: 0.'),
    maxAge: days.describe(
      'A value counts as missing once it is more than this many calendar days old. Age is counted from the date of its row, whatever the delay. Default: no limit.',
    ),
    column,
    ...dialectShape,
  })
  .superRefine(({ file, values, dates, kind = 'values', unit, datedAt, delay = 0, maxAge = Infinity }, context) => {
    const refuse = (message: string, ...path: string[]) => context.addIssue({ code: 'custom', message, path });
    if ((file === undefined) === (values === undefined)) refuse('Give either a file, or dates and values');
    if (dates && file !== undefined) refuse('It goes with values, not with a file', 'dates');
    if (unit === 'percent' && kind === 'prices') refuse('Prices have no unit: remove it, or set kind: returns', 'unit');
    if (datedAt && kind === 'values')
      refuse('Values keep their dates as written. Say when they were known with delay', 'datedAt');
    if (maxAge < delay)
      refuse(
        `Age runs from a row's date, so every value would expire before its delay of ${delay} ends. Raise it`,
        'maxAge',
      );
  });

export const namedSeriesSchema = z.union([
  namedSeriesKeys,
  z
    .string()
    .min(1)
    .transform((file) => namedSeriesKeys.parse({ file })),
]);

export type NamedSeriesOptions = z.output<typeof namedSeriesKeys>;
export type RiskFreeOptions = z.output<typeof riskFreeSchema>;
export type BenchmarkSeriesOptions = z.output<typeof benchmarkSeriesSchema>;
export type SeriesOptions = Exclude<RiskFreeOptions, number | string>;
