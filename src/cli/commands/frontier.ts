import { InvalidArgumentError, type Command } from 'commander';
import { frontier, frontierCharts, frontierSchema } from '../../analysis/index.js';
import { InputError, paramsOfAll } from '../../common/index.js';
import { MEASURES } from '../../measures/index.js';
import { highs, openStudy } from '../../node/index.js';
import { frontierInput, validate } from '../../study/index.js';
import { addFlags, flagOf, jsonOption, numberFlag, outOption, setOption, type CommonFlags } from '../terminal/flags.js';
import { showChartPage } from '../terminal/show-chart-page.js';

/** Any others are the parameters of the measure. */
type Flags = CommonFlags &
  Partial<Record<'kind' | 'date' | 'measure' | 'confidence' | 'lines' | 'capitalRatio' | 'points' | 'horizon', string>>;

export const EXAMPLES = `
  tailwalk frontier                                       the bundled study, on its last date
  tailwalk frontier prices.csv --measure cvar --confidence 0.99 --set constraints.maxWeight=0.2
  tailwalk frontier study.yaml --kind surface --date 1998-12-31
  tailwalk frontier study.yaml --kind skewness --json
  tailwalk frontier insurer.yaml --kind asset-liability --lines Motor,Property --capital-ratio 0.5`;

export function define(command: Command): void {
  command
    .description('draw the efficient portfolios of one date')
    .argument('[source]', 'a study or a data file (default: the bundled study)')
    .option(
      '--kind <kind>',
      'what to draw: mean-risk, surface (mean, variance and CVaR), skewness or asset-liability',
      'mean-risk',
    )
    .option('--date <date>', 'end the window on or just before this date (default: the last date of the data)')
    .option(
      '--measure <name>',
      `the risk measure of mean-risk: ${MEASURES.map(({ name }) => name).join(', ')} (default: stdev)`,
    );
  for (const [key, schema] of Object.entries(paramsOfAll(MEASURES))) {
    const users = MEASURES.filter(({ params = {} }) => key in params).map(({ name }) => name);
    const kinds = key === 'confidence' ? ['surface', 'skewness', 'asset-liability'] : [];
    addFlags(command, { [key]: schema.describe(`A parameter of ${[...users, ...kinds].join(', ')}.`) });
  }
  command.option(
    '--lines <list>',
    'for asset-liability, the columns that are lines of business: Motor,Property, or Motor=0.6,Property=0.4 to fix their shares',
    linesFlag,
  );
  const { capitalRatio, points, horizon } = frontierSchema.shape;
  addFlags(command, { capitalRatio, points, horizon });
  command.addOption(setOption('window=52')).addOption(outOption()).addOption(jsonOption()).action(showFrontier);
}

function linesFlag(text: string): string[] | Record<string, number> {
  const items = text.split(',').map((item) => item.trim());
  if (!text.includes('=')) return items;
  const shares = items.map((item) => {
    const [, line, share] = /^(.+?)\s*=\s*(-?[\d.]+)$/.exec(item) ?? [];
    if (line) return [line, numberFlag(share)] as const;
    throw new InvalidArgumentError('Give every line a share, as in Motor=0.6,Property=0.4, or give none.');
  });
  return Object.fromEntries(shares);
}

async function showFrontier(source: string | undefined, flags: Flags): Promise<void> {
  const { kind, date, set, lines, capitalRatio, points, horizon, out, json, ...risk } = flags;
  // A level with no measure can only mean CVaR.
  const { measure = risk.confidence === undefined ? 'stdev' : 'cvar' } = risk;
  const given = {
    kind,
    lines,
    capitalRatio,
    points,
    horizon,
    ...(kind === 'mean-risk' ? { risk: { ...risk, measure } } : risk),
  };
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
