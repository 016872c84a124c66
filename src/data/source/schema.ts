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
    .describe('The row that names the columns, by number from 1, or none. Default: as detected.'),
  dateColumn: nameSchema.optional().describe('The column of dates, by name or number from 1. Default: as detected.'),
  assetColumn: nameSchema
    .optional()
    .describe("The column that names each row's asset, by name or number from 1. Default: as detected."),
  transposed: z.boolean().optional().describe('Whether the dates run along the top. Default: as detected.'),
  dateFormat: z.string().optional().describe('Such as dd/MM/yyyy. Only needed where the file is ambiguous.'),
  timeZone: z
    .string()
    .refine((zone) => IANAZone.isValidZone(zone), 'Name a time zone such as Asia/Tokyo or UTC')
    .optional()
    .describe("The exchange's zone, such as Asia/Tokyo, for dates with times. Default: as written, or as detected."),
  datedAt: z
    .enum(['start', 'end'])
    .optional()
    .describe(
      'Whether weekly or monthly rows are dated at the start or the end of their period. Default: as detected.',
    ),
  decimal: z.enum(['point', 'comma']).optional().describe('The decimal mark. Only needed where the file is ambiguous.'),
  encoding: z
    .string()
    .refine(isEncoding, 'Name an encoding such as utf-8, windows-1250 or shift_jis')
    .optional()
    .describe('Such as windows-1250. Default: as detected.'),
  sheet: nameSchema
    .optional()
    .describe('The sheet of a workbook, by name or number from 1. Default: the first with data.'),
  table: nameSchema.optional().describe('Where a file has several tables: a number from 1, or words from the title.'),
};

const spell = z.strictObject({
  asset: nameSchema.describe('The name of the asset.'),
  from: dateSchema.optional().describe('Its first day as a member. Default: from the start.'),
  to: dateSchema.optional().describe('Its last day as a member. Default: to the end.'),
});

const SOURCES = ['file', 'symbols', 'prices', 'returns'] as const;

export const dataSchema = z
  .strictObject({
    file: z
      .union([path, z.array(path).min(1)])
      .optional()
      .describe('A file (also .gz, .xlsx, .parquet), a folder, or a list of them.'),
    symbols: z
      .array(nameSchema)
      .min(1)
      .max(LIMITS.assets)
      .optional()
      .describe('Yahoo Finance symbols, in place of a file.'),
    prices: valueTable.optional().describe('Prices in place of a file: a row for each date, or a list for each asset.'),
    returns: valueTable.optional().describe('Simple returns in place of a file, laid out like prices.'),
    dates: rowDatesSchema.optional().describe('The date of each row of prices or returns.'),
    assets: z
      .array(nameSchema)
      .min(1)
      .readonly()
      .optional()
      .describe('The assets to use. Default: all. With rows of prices or returns: the name of each column.'),
    kind: z
      .enum(['prices', 'returns'])
      .optional()
      .describe('What the file holds: prices (the default) or simple returns.'),
    unit: unitSchema
      .optional()
      .describe('Of returns: fraction (the default) or percent. A % sign divides by 100 either way.'),
    frequency: z
      .enum(['daily', 'weekly', 'monthly', 'quarterly', 'yearly'])
      .optional()
      .describe('Resample to this frequency, intraday bars too. Default: as in the data.'),
    periodsPerYear: z
      .number()
      .positive()
      .optional()
      .describe('Default: 252, 52, 12, 4 or 1, or 365 where weekends trade.'),
    from: dateSchema.optional().describe('The first date to use, applied before resampling.'),
    to: dateSchema.optional().describe('The last date to use, applied before resampling.'),
    maxGap: z
      .int()
      .min(0)
      .optional()
      .describe(
        'For how many rows of the data, before resampling, a last price is carried. Default: 5 if daily, else 1.',
      ),
    membership: z
      .union([path, z.array(spell).min(1)])
      .optional()
      .describe('When each asset may be chosen: a list, or a file with the columns asset, from and to.'),
    column: z
      .union([z.string(), z.int().min(1)])
      .optional()
      .describe('The column of values, by name (such as Close) or number from 1. Default: the adjusted close.'),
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
    if (data.dates && !data.prices && !data.returns) refuse('It goes with prices or returns; use from and to', 'dates');
  });

export type DataOptions = z.output<typeof dataSchema>;

export type ReadOptions = Pick<DataOptions, keyof typeof dialectShape | 'column' | 'assets'> & {
  readonly kind?: string;
};

/** Where a dated table is, and how to read it. Arrays that are neither `prices` nor `returns` are `values`. */
export type TableOptions = ReadOptions &
  Pick<DataOptions, (typeof SOURCES)[number] | 'dates' | 'from' | 'to' | 'cache'> & { values?: ValueTable };
