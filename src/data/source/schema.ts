import { IANAZone } from 'luxon';
import { z } from 'zod';
import { dateSchema, rowDatesSchema } from '../../common/index.js';
import { LIMITS } from './limits.js';

type ValueList = ArrayLike<number | null | undefined>;

/** One row for each date, or one list for each asset by name. NaN or null where there is no value. */
type ValueTable = readonly ValueList[] | Readonly<Record<string, ValueList>>;

/** Checked cell by cell when it is loaded, where a message can name the asset and the date. */
const valueTable = z.unknown() as z.ZodType<ValueTable, ValueTable>;

const path = z.string().min(1);
/** YAML reads a ticker such as 7203 as a number. */
export const nameSchema = z.union([z.string().trim().min(1), z.int()]);
export const unitSchema = z.enum(['fraction', 'percent']);

function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

/** How to read a file, where it cannot be detected. */
export const dialectShape = {
  header: z
    .union([z.int().min(1), z.literal('none')])
    .optional()
    .describe('The number of the row that names the columns, counted from 1, or none. Default: detected.'),
  dateColumn: nameSchema.optional().describe('The column of dates, by name or number from 1. Default: detected.'),
  assetColumn: nameSchema
    .optional()
    .describe("The column that names each row's asset, by name or number from 1. Default: detected."),
  transposed: z.boolean().optional().describe('Whether the dates run along the top. Default: detected.'),
  dateFormat: z
    .string()
    .optional()
    .describe('How dates are written, such as dd/MM/yyyy or %d/%m/%Y. Default: detected.'),
  timeZone: z
    .string()
    .refine((zone) => IANAZone.isValidZone(zone), 'Name a time zone such as Asia/Tokyo or UTC')
    .optional()
    .describe("The exchange's time zone, such as Asia/Tokyo, for dates with times. Default: detected."),
  datedAt: z
    .enum(['start', 'end'])
    .optional()
    .describe('Whether weekly or monthly rows are dated at the start or the end of their period. Default: detected.'),
  decimal: z.enum(['point', 'comma']).optional().describe('The decimal mark. Default: detected.'),
  encoding: z
    .string()
    .refine(isEncoding, 'Name an encoding such as utf-8, windows-1250 or shift_jis')
    .optional()
    .describe('The text encoding, such as windows-1250 or shift_jis. Default: detected.'),
  sheet: nameSchema
    .optional()
    .describe('The sheet of a workbook, by name or number from 1. Default: the first with dates.'),
  table: nameSchema
    .optional()
    .describe(
      'Which of several tables in a file to read, by number from 1 or by words from its title. Default: the first, with a warning.',
    ),
};

const spell = z.strictObject({
  asset: nameSchema.describe('The name of the asset.'),
  from: dateSchema.optional().describe("The asset's first day as a member. Default: from the start."),
  to: dateSchema.optional().describe("The asset's last day as a member. Default: to the end."),
});

const SOURCES = ['file', 'symbols', 'prices', 'returns'] as const;

export const dataSchema = z
  .strictObject({
    file: z
      .union([path, z.array(path).min(1)])
      .optional()
      .describe('The path of a file (text, .gz, .zip, .xlsx or .parquet) or a folder, or a list of such paths.'),
    symbols: z
      .array(nameSchema)
      .min(1)
      .max(LIMITS.assets)
      .optional()
      .describe('The Yahoo Finance symbols to download, in place of a file.'),
    prices: valueTable
      .optional()
      .describe('Prices to use in place of a file, as a row for each date or a list for each asset.'),
    returns: valueTable.optional().describe('Simple returns to use in place of a file, laid out like prices.'),
    dates: rowDatesSchema.optional().describe('The date of each row of prices or returns.'),
    assets: z
      .array(nameSchema)
      .min(1)
      .readonly()
      .optional()
      .describe(
        'The assets to use, in any letter case. If prices or returns are given as rows, this names their columns. Default: all.',
      ),
    kind: z
      .enum(['prices', 'returns'])
      .optional()
      .describe('Whether the file holds prices or simple (not logarithmic) returns. Default: prices.'),
    unit: unitSchema
      .optional()
      .describe(
        'The unit of returns. A value with a % sign is divided by 100 once, whichever unit is set. Default: fraction.',
      ),
    frequency: z
      .enum(['daily', 'weekly', 'monthly', 'quarterly', 'yearly'])
      .optional()
      .describe('The frequency to which the data, including intraday bars, are resampled. Default: as in the data.'),
    periodsPerYear: z
      .number()
      .positive()
      .optional()
      .describe('The number of periods in a year, by which figures are annualised. Default: detected.'),
    from: dateSchema
      .optional()
      .describe('The first date to use. It is applied before resampling. Default: the first in the data.'),
    to: dateSchema
      .optional()
      .describe('The last date to use. It is applied before resampling. Default: the last in the data.'),
    maxGap: z
      .int()
      .min(0)
      .optional()
      .describe(
        'For how many rows, before resampling, a last price is carried forward over a gap. Default: 5 for daily data, otherwise 1.',
      ),
    membership: z
      .union([path, z.array(spell).min(1)])
      .optional()
      .describe(
        'When each asset may be chosen, as a list or as a file with the columns asset, from and to. Default: always.',
      ),
    column: z
      .union([z.string(), z.int().min(1)])
      .optional()
      .describe(
        'The column or field that holds the values, by name (such as Close) or number from 1. Default: the adjusted close, or else the close.',
      ),
    ...dialectShape,
    cache: path.optional().describe('The folder for downloaded prices. Default: .tailwalk/yahoo beside the study.'),
  })
  .superRefine((data, context) => {
    const refuse = (message: string, ...path: string[]) => context.addIssue({ code: 'custom', message, path });
    const given = SOURCES.filter((key) => data[key] !== undefined);
    if (given.length === 0) refuse('Name the data with one of file, symbols, prices or returns');
    if (given.length > 1) refuse(`Give only one of ${given.join(' and ')}`);
    if (data.from && data.to && data.from > data.to) refuse(`It must not be after to (${data.to})`, 'from');
    const implied = data.returns ? 'returns' : data.prices || data.symbols ? 'prices' : undefined;
    if (implied && data.kind && data.kind !== implied) refuse(`With ${given[0]} it can only be ${implied}`, 'kind');
    if (data.unit === 'percent' && (implied ?? data.kind) !== 'returns') {
      refuse('A unit applies to returns only: add kind: returns, or remove unit', 'unit');
    }
    if (data.dates && !data.prices && !data.returns)
      refuse('dates goes only with prices or returns. To limit the dates of a file, use from and to', 'dates');
  });

export type DataOptions = z.output<typeof dataSchema>;

export type ReadOptions = Pick<DataOptions, keyof typeof dialectShape | 'column' | 'assets'> & {
  readonly kind?: string;
};

/** Where a dated table is, and how to read it. Arrays that are neither `prices` nor `returns` are `values`. */
export type TableOptions = ReadOptions &
  Pick<DataOptions, (typeof SOURCES)[number] | 'dates' | 'from' | 'to' | 'cache'> & { values?: ValueTable };
