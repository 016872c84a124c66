import { z } from 'zod';
import { frontierSchema } from '../../analysis/index.js';
import { flowSchema, isStrategy, rulesSchema, type Strategy } from '../../backtest/index.js';
import { dateSchema } from '../../common/index.js';
import { benchmarkSeriesSchema, dataSchema, namedSeriesSchema, nameSchema, riskFreeSchema } from '../../data/index.js';
import { evaluationSchema } from '../../evaluate/index.js';
import { reportSchema } from '../../report/index.js';
import { seriesName } from '../../select/index.js';

export const MOST_STRATEGIES = 10_000;
const MOST_UNIVERSES = 10_000;
const MOST_SIZES = 100;
export const DEFAULT_WEALTH = 100;

const wealth = z.number().positive().max(1e15);

const pluginName = z.string().min(1);
const strategyObject = z.custom<Strategy>(
  isStrategy,
  'must be the name of a strategy, a path, or what defineStrategy returns',
);

const strategySchema = z.strictObject({
  use: z.union([pluginName, strategyObject]).describe('A built-in strategy, or the path of your own .ts or .js file.'),
  name: nameSchema.optional().describe("What to call it in the results. Default: the plugin's name."),
  params: z.record(z.string(), z.unknown()).optional().describe('Its parameters: "tailwalk strategies" lists them.'),
  grid: z
    .record(z.string(), z.unknown())
    .optional()
    .describe(
      'Lists of values for parameters, or for keys such as window and costs.bps: one strategy for each combination.',
    ),
  ...rulesSchema.shape,
});

const listed = z.union([pluginName, strategySchema]);

const universesSchema = z
  .strictObject({
    count: z.int().min(1).max(MOST_UNIVERSES).describe('How many times to repeat the study.'),
    seed: z.int().default(1).describe('Seeds the draws. Default: 1.'),
    assets: z
      .int()
      .min(1)
      .optional()
      .describe('Draw this many assets at random, from all of them or from each group. Default: all are used.'),
    groups: z
      .record(z.string(), z.array(nameSchema).min(1))
      .optional()
      .describe('Named lists of assets, such as sectors, to draw from.'),
    periods: z
      .int()
      .min(2)
      .optional()
      .describe(
        'The periods in each universe: a span of the data from a random start. With blockLength it may be longer than the data, up to 100 years, and then, or with flows, every history starts on the first decision. Default: as many as the backtest has.',
      ),
    blockLength: z
      .int()
      .min(1)
      .optional()
      .describe(
        'Bootstrap the history: build each one from randomly chosen blocks of this many consecutive periods. With flows, this gives the odds that the money lasts. Default: no bootstrap.',
      ),
  })
  .refine(
    ({ assets, periods, blockLength }) => assets ?? periods ?? blockLength,
    'must have assets, periods or blockLength, or every universe is the same',
  )
  .refine(({ assets, groups }) => !groups || assets, {
    path: ['assets'],
    error: 'must say how many to draw from each group',
  });

export const studySchema = z.strictObject({
  $schema: z.string().optional().describe('Where an editor finds this schema.'),
  title: z.string().min(1).optional().describe("The report's heading. Default: the file's name."),
  data: z
    .union([
      dataSchema,
      z
        .string()
        .min(1)
        .transform((file) => dataSchema.parse({ file })),
    ])
    .describe('The prices or returns, or the path of a file of prices.'),
  series: z
    .record(z.string().min(1), namedSeriesSchema)
    .optional()
    .describe('Your own dated tables by name, such as forecasts, scores, weights, factors or exchange rates.'),
  currency: z
    .strictObject({
      series: seriesName.describe('The series of exchange rates.'),
      assets: z
        .record(z.string(), z.string().min(1))
        .describe('For each asset in another currency, the column that multiplies its price. 1/ before it divides.'),
    })
    .optional()
    .describe('Converts prices to your own money.'),
  inflation: z
    .strictObject({ series: seriesName.describe('A price index: a series of one column.') })
    .optional()
    .describe('Adds growth and wealth after inflation.'),
  start: dateSchema.optional().describe('The first decision. Default: as soon as the longest window has its rows.'),
  ...rulesSchema.shape,
  riskFree: riskFreeSchema.default(0).describe('A yearly rate, or a series.'),
  cashAsset: z
    .string()
    .min(1)
    .optional()
    .describe('Adds cash, under this name, as an asset that strategies may choose.'),
  initialWealth: wealth.default(DEFAULT_WEALTH).describe('The money that each strategy starts with.'),
  flows: z
    .array(flowSchema)
    .default([])
    .describe('Deposits and withdrawals, made once or at regular times. Default: none.'),
  strategies: z
    .array(
      z.preprocess((given: z.input<typeof listed> | Strategy) => (isStrategy(given) ? { use: given } : given), listed),
    )
    .min(1)
    .max(MOST_STRATEGIES)
    .describe('What to compare.'),
  benchmark: z
    .union([z.string().min(1), benchmarkSeriesSchema])
    .optional()
    .describe("What the others are tested against: a strategy's name, or a series. Default: 1/n."),
  evaluation: evaluationSchema.prefault({}).describe('The statistical tests.'),
  frontiers: z
    .array(
      frontierSchema.safeExtend({
        date: dateSchema.optional().describe('The end of its window. Default: the last date.'),
      }),
    )
    .max(20)
    .default([])
    .describe('Efficient frontiers to draw in the report.'),
  report: reportSchema.optional().describe('What the report holds.'),
  universes: universesSchema.optional().describe('Repeat the study on random assets, spans of time or histories.'),
  capacity: z
    .array(wealth)
    .min(1)
    .max(MOST_SIZES)
    .refine((sizes) => new Set(sizes).size === sizes.length, 'must give each size once')
    .optional()
    .describe('Repeat the study with each of these as initialWealth, to see how much money a lead can bear.'),
  solver: z.enum(['auto', 'highs']).default('auto').describe('highs forces the general solver, which is slower.'),
  timeout: z.number().positive().default(30).describe('The seconds that your own plugin may take for one decision.'),
});

/** A study, as written in a file or passed to `runStudy`. */
export type Study = z.input<typeof studySchema>;

export type ParsedStudy = z.output<typeof studySchema>;
export type StrategySpec = z.output<typeof strategySchema>;
export type UniverseOptions = z.output<typeof universesSchema>;
