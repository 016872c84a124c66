import type { Command } from 'commander';
import { frontier, frontierCharts, frontierSchema } from '../../analysis/index.js';
import { InputError, paramsOfAll } from '../../common/index.js';
import { MEASURES } from '../../measures/index.js';
import { highs, openStudy } from '../../node/index.js';
import { frontierInput, validate } from '../../study/index.js';
import { addFlags, flagOf, jsonOption, outOption, setOption, type CommonFlags } from '../terminal/flags.js';
import { showChartPage } from '../terminal/show-chart-page.js';

/** Any others are the parameters of the measure. */
type Flags = CommonFlags & Partial<Record<'kind' | 'date' | 'measure' | 'confidence' | 'points' | 'horizon', string>>;

export const EXAMPLES = `
  tailwalk frontier                                       the bundled study, on its last date
  tailwalk frontier prices.csv --measure cvar --confidence 0.99 --set constraints.maxWeight=0.2
  tailwalk frontier study.yaml --kind surface --date 1998-12-31
  tailwalk frontier study.yaml --kind skewness --json`;

export function define(command: Command): void {
  command
    .description('draw the efficient portfolios of one date')
    .argument('[source]', 'a study or a data file (default: the bundled study)')
    .option('--kind <kind>', 'mean-risk, surface (mean, variance and CVaR) or skewness', 'mean-risk')
    .option('--date <date>', 'the last date of the window (default: the last of the data)')
    .option(
      '--measure <name>',
      `the risk of mean-risk (default: stdev): ${MEASURES.map(({ name }) => name).join(', ')}`,
    );
  for (const [key, schema] of Object.entries(paramsOfAll(MEASURES))) {
    const users = MEASURES.filter(({ params = {} }) => key in params).map(({ name }) => name);
    const kinds = key === 'confidence' ? ['surface', 'skewness'] : [];
    addFlags(command, { [key]: schema.describe(`For ${[...users, ...kinds].join(', ')}.`) });
  }
  const { points, horizon } = frontierSchema.shape;
  addFlags(command, { points, horizon });
  command.addOption(setOption('window=52')).addOption(outOption()).addOption(jsonOption()).action(showFrontier);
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
