import type { Command } from 'commander';
import { frontier, frontierCharts, frontierSchema } from '../../analysis/index.js';
import { InputError } from '../../common/index.js';
import { highs, openStudy } from '../../node/index.js';
import { frontierInput, validate } from '../../study/index.js';
import { flagOf, jsonOption, numberFlag, outOption, setOption } from '../terminal/flags.js';
import { showChartPage, type ChartPageFlags } from '../terminal/show-chart-page.js';

interface Flags extends ChartPageFlags {
  readonly kind: string;
  readonly date?: string;
  readonly set?: readonly string[];
  readonly measure?: string;
  readonly confidence?: number;
  readonly beta?: number;
  readonly gamma?: number;
  readonly delta?: number;
  readonly points?: number;
  readonly horizon?: number;
}

const EXAMPLES = `
Examples:
  tailwalk frontier                                       the bundled study, on its last date
  tailwalk frontier prices.csv --measure cvar --confidence 0.99 --set constraints.maxWeight=0.2
  tailwalk frontier study.yaml --kind surface --date 1998-12-31
  tailwalk frontier study.yaml --kind skewness --json`;

export function addTo(program: Command): void {
  program
    .command('frontier')
    .description('draw the efficient portfolios of one date')
    .argument('[source]', 'a study or a data file (default: the bundled study)')
    .option('--kind <kind>', 'mean-risk, surface (mean, variance and CVaR) or skewness', 'mean-risk')
    .option('--date <date>', 'the last date of the window (default: the last of the data)')
    .option(
      '--measure <name>',
      'the risk of mean-risk: stdev (the default), variance, mad, semivariance, cvar, cdar, wang, proportional-hazard or lookback',
    )
    .option('--confidence <level>', 'for cvar, cdar, surface and skewness (default: 0.95)', numberFlag)
    .option('--beta <level>', 'for wang (default: 0.85)', numberFlag)
    .option('--gamma <exponent>', 'for proportional-hazard (default: 0.5)', numberFlag)
    .option('--delta <exponent>', 'for lookback (default: 0.5)', numberFlag)
    .option('--points <count>', 'how many levels of return', numberFlag)
    .option(
      '--horizon <periods>',
      'how many later periods the out-of-sample figures cover (default: a year)',
      numberFlag,
    )
    .addOption(setOption('window=52'))
    .addOption(outOption())
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action(showFrontier);
}

async function showFrontier(source: string | undefined, flags: Flags): Promise<void> {
  const { kind, date, set, points, horizon, out, json, ...risk } = flags;
  // A level with no measure can only mean CVaR.
  const { measure = risk.confidence === undefined ? 'stdev' : 'cvar' } = risk;
  const given = { kind, points, horizon, ...(kind === 'mean-risk' ? { risk: { ...risk, measure } } : risk) };
  const stray = frontierSchema.safeParse(given).error?.issues.find((issue) => issue.code === 'unrecognized_keys');
  if (stray) {
    const chosen = kind === 'mean-risk' ? `--measure ${measure}` : `--kind ${kind}`;
    throw new InputError(
      'BAD_OPTIONS',
      `--${stray.keys[0]} does not apply to ${chosen}. Leave it out; --help says what it is for.`,
    );
  }
  const options = validate(frontierSchema, given, (path) => flagOf(path.at(-1) ?? 'kind'));
  const result = await frontier(await frontierInput((await openStudy(source, set)).document, date), options, highs);
  showChartPage(frontierCharts(result), result, { out, json }, `reports/frontier-${kind}-${result.date}.html`);
}
