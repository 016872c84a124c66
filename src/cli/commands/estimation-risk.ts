import type { Command } from 'commander';
import { eightAssetExample, estimationRisk, estimationRiskCharts, estimationRiskSchema } from '../../analysis/index.js';
import { InputError } from '../../common/index.js';
import { highs, openStudy } from '../../node/index.js';
import { frontierInput, validate } from '../../study/index.js';
import { addFlags, flagOf, jsonOption, numberFlag, outOption, setOption, type CommonFlags } from '../terminal/flags.js';
import { showChartPage } from '../terminal/show-chart-page.js';

type Flags = CommonFlags & { readonly date?: string };

export const EXAMPLES = `
  tailwalk estimation-risk                                the eight assets of Zhu, Coleman and Li (2009)
  tailwalk estimation-risk --sampling chi --confidence 0.6
  tailwalk estimation-risk prices.csv --window 250        your data's latest estimates as the truth`;

export function define(command: Command): void {
  command
    .description('show how frontiers estimated from samples fare under the true parameters')
    .argument(
      '[source]',
      "a study or a data file, whose window gives the true parameters (default: the paper's eight assets)",
    )
    .option('--date <date>', "the last date of the source's window (default: the last date of the data)");
  const { draws, window, confidence, quantile, sampling, samples, seed } = estimationRiskSchema.shape;
  addFlags(command, {
    draws,
    window,
    confidence,
    quantile,
    sampling,
    samples,
    seed: seed.describe('The seed of every random draw.'),
  });
  command
    .option(
      '--risk-aversions <list>',
      'the risk aversion at each point of a frontier, such as 0,10,100 (default: 15 values from 0 to 1000)',
      (list) => list.split(',').map(numberFlag),
    )
    .addOption(setOption('data.kind=returns'))
    .addOption(outOption())
    .addOption(jsonOption())
    .action(showEstimationRisk);
}

async function showEstimationRisk(
  source: string | undefined,
  { date, set, out, json, ...flags }: Flags,
): Promise<void> {
  const options = validate(estimationRiskSchema, flags, ([key]) => flagOf(key));
  const { truth, constraints } = await marketOf(source, date, set);
  const result = await estimationRisk(truth, { ...options, constraints }, highs);
  showChartPage(estimationRiskCharts(result), result, { out, json }, 'reports/estimation-risk.html');
}

async function marketOf(source: string | undefined, date: string | undefined, set: Flags['set']) {
  if (source === undefined) {
    if (date || set)
      throw new InputError(
        'BAD_OPTIONS',
        `${date ? `--date ${date}` : '--set'} needs a study or a data file. Name one, or leave it out.`,
      );
    return { truth: eightAssetExample };
  }
  const { window, constraints } = await frontierInput((await openStudy(source, set)).document, date);
  const { minWeight, maxWeight, bounds, groups, maxLeverage } = constraints ?? {};
  return { truth: window, constraints: { minWeight, maxWeight, bounds, groups, maxLeverage } };
}
