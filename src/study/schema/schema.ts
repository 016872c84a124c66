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
  use: z
    .union([pluginName, strategyObject])
    .describe('The name of a built-in strategy, or the path of your own .ts or .js file.'),
  name: nameSchema.optional().describe("The strategy's name in the results. Default: the name of what it uses."),
  params: z
    .record(z.string(), z.unknown())
    .optional()
    .describe("The strategy's parameters, which `tailwalk strategies` lists."),
  grid: z
    .record(z.string(), z.unknown())
    .optional()
    .describe(
      'Lists of values for parameters, or for settings such as `window` and `costs.bps`. Each combination is run as a strategy.',
    ),
  ...rulesSchema.shape,
});

const listed = z.union([pluginName, strategySchema]);

const universesSchema = z
  .strictObject({
    count: z.int().min(1).max(MOST_UNIVERSES).describe('The number of times to repeat the study.'),
    seed: z.int().default(1).describe('The seed of the random draws.'),
    assets: z
      .int()
      .min(1)
      .optional()
      .describe('The number of assets to draw at random, from all the assets or from each group. Default: all.'),
    groups: z
      .record(z.string(), z.array(nameSchema).min(1))
      .optional()
      .describe('Named lists of assets, such as sectors, to draw from.'),
    periods: z
      .int()
      .min(2)
      .optional()
      .describe(
        'How many periods each universe is tested on, from a random start. With `blockLength` it may be longer than the data, up to 100 years. Default: as many as the backtest has.',
      ),
    blockLength: z
      .int()
      .min(1)
      .optional()
      .describe(
        'Replaces the history with a block bootstrap of its rows, in blocks of this many periods. With `flows`, this gives the odds that the money lasts. Default: the real history.',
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
  $schema: z.string().optional().describe("Where an editor finds the study's JSON Schema."),
  title: z.string().min(1).optional().describe("The report's heading. Default: the file's name."),
  data: z
    .union([
      dataSchema,
      z
        .string()
        .min(1)
        .transform((file) => dataSchema.parse({ file })),
    ])
    .describe('The prices or returns to test on. A path alone names a file of prices.'),
  series: z
    .record(z.string().min(1), namedSeriesSchema)
    .optional()
    .describe('Your own dated tables by name, such as forecasts, scores, weights, factors or exchange rates.'),
  currency: z
    .strictObject({
      series: seriesName.describe('The name of the series of exchange rates.'),
      assets: z
        .record(z.string(), z.string().min(1))
        .describe(
          'For each asset in another currency, the column of rates that multiplies its price. Write `1/` before the column to divide.',
        ),
    })
    .optional()
    .describe('Converts prices to your own currency.'),
  inflation: z
    .strictObject({ series: seriesName.describe('The series that holds the price index. It must have one column.') })
    .optional()
    .describe('A price index, with which growth and wealth are also given after inflation.'),
  start: dateSchema
    .optional()
    .describe(
      'The first decision is made on this date, or on the next one in the data. Default: as soon as the longest window is full.',
    ),
  ...rulesSchema.shape,
  riskFree: riskFreeSchema.default(0).describe('The risk-free rate, as a yearly fraction or a series.'),
  cashAsset: z.string().min(1).optional().describe('Adds cash, under this name, as an asset that strategies may hold.'),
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
    .describe('The strategies to test.'),
  benchmark: z
    .union([z.string().min(1), benchmarkSeriesSchema])
    .optional()
    .describe(
      'What the strategies are compared with: the name of one of them, or a series such as an index. Default: equal weight.',
    ),
  evaluation: evaluationSchema.prefault({}).describe('The settings of the statistical tests, and named periods.'),
  frontiers: z
    .array(
      frontierSchema.safeExtend({
        date: dateSchema
          .optional()
          .describe('The window ends on this date, or on the last date of the data before it. Default: the last date.'),
      }),
    )
    .max(20)
    .default([])
    .describe('Efficient frontiers to draw in the report.'),
  report: reportSchema.optional().describe('Which sections the report contains.'),
  universes: universesSchema
    .optional()
    .describe('Repeats the study on random sets of assets, spans of time or resampled histories.'),
  capacity: z
    .array(wealth)
    .min(1)
    .max(MOST_SIZES)
    .refine((sizes) => new Set(sizes).size === sizes.length, 'must give each size once')
    .optional()
    .describe(
      'Repeats the study with each of these amounts as `initialWealth`, to show how much money a strategy can manage.',
    ),
  solver: z
    .enum(['auto', 'highs'])
    .default('auto')
    .describe('`auto` chooses a solver for each problem. `highs` forces the general-purpose solver, which is slower.'),
  timeout: z
    .number()
    .positive()
    .default(30)
    .describe('The number of seconds that your own code may take for one decision.'),
});

/** A study, as written in a file or passed to `runStudy`. */
export type Study = z.input<typeof studySchema>;

export type ParsedStudy = z.output<typeof studySchema>;
export type StrategySpec = z.output<typeof strategySchema>;
export type UniverseOptions = z.output<typeof universesSchema>;
