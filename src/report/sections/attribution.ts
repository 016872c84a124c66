// Where the return came from: in money by asset, and in returns by factor.
import { field, inPercent } from '../../common/index.js';
import { listOf, namesOf, statementOf, type LeadAfterFactors, type Statement } from '../../evaluate/index.js';
import { extentOf } from '../page/bins.js';
import { chartBlock, menuOf, sentences, text, type Content, type Pane } from '../page/page.js';
import { periodName, type ReportData, type ReportedStrategy } from '../page/report-data.js';
import { roundedToTotal } from '../page/rounding.js';
import { RATIO, strategyTable, WHOLE_PERCENT, type StrategyField } from '../page/tables.js';
import { assetBars, downwards } from './holdings.js';
import { sharpeDifference } from './significance.js';

type Account = Statement & Pick<ReportedStrategy, 'name' | 'track'>;

export function attributionSection(report: ReportData): Content {
  const shown = report.featured.filter(({ neverDecided }) => !neverDecided);
  const accounts = shown.flatMap(({ name, track }): Account[] => {
    const statement = statementOf(track);
    return statement ? [{ name, track, ...statement }] : [];
  });
  return [
    accounts.length > 0 && statements(report, accounts),
    unknown(shown, accounts),
    gainsByAsset(report, accounts),
    regressions(report, shown),
    leads(report, shown),
  ];
}

function statements({ selection, hasFlows }: ReportData, accounts: readonly Account[]): Content {
  const [, largest] = extentOf(accounts.flatMap(({ startingValue, finalValue }) => [startingValue, finalValue]));
  const decimals = largest >= 10_000 ? 0 : largest >= 10 ? 2 : 4;
  const rows = accounts.map(({ name, startingValue, flows, gains, interest, costs, finalValue }) => ({
    name,
    cells: roundedToTotal([startingValue, flows, gains, interest, -costs], finalValue, decimals),
  }));
  const money = (place: number, label: string, explanation: string) =>
    field<(typeof rows)[number]>(label, { format: 'number', decimals }, ({ cells }) => cells[place], explanation);
  const has = (status: string) => accounts.some(({ track }) => track.status === status);
  const caption = sentences(
    'In money, and rounded so that each row adds up to its final value.',
    has('ruined') && 'A ruined account loses no more than it had.',
    has('failed') && 'A strategy that failed is counted up to its last date.',
    selection,
  );
  const table = strategyTable('From starting value to final value', caption, rows, [
    money(0, 'Starting value', 'What the account held on the first date.'),
    ...(hasFlows ? [money(1, 'Deposits and withdrawals', 'All deposits, less all withdrawals.')] : []),
    money(2, 'Gains on assets', 'Each holding times its return, summed over all assets and periods.'),
    money(3, 'Interest', 'Earned on cash, less that paid on borrowing.'),
    money(4, 'Costs', 'All trading costs and fees.'),
    money(5, 'Final value', 'The sum of the other columns.'),
  ]);
  return { ...table, wraps: true };
}

function gainsByAsset({ run }: ReportData, accounts: readonly Account[]): Content {
  const caption = 'In money, before costs. Later periods count for more where the account has grown.';
  const panes = accounts.map(({ name, track, assets, startingValue }): Pane => {
    const rows = downwards(run.assets, assets, startingValue);
    const chart = assetBars(track, { label: 'Gain', format: 'number' }, rows);
    return [name, rows.length > 0 && chartBlock(`Gains of ${name} by asset`, caption, chart)];
  });
  return menuOf('Strategy', panes);
}

/** Nobody expects the holdings of a series from elsewhere, unless it is missing from a table of the others. */
function unknown(shown: readonly ReportedStrategy[], accounts: readonly Account[]): Content {
  const without = shown.filter(({ track }) => !track.attribution);
  const reasons = [
    [
      accounts.length > 0 ? without.filter(({ track }) => track.finalWeights.length === 0) : [],
      'only the returns are known over these dates',
    ],
    [
      without.filter(({ track }) => track.finalWeights.length > 0),
      'an earlier release stored the run without them. Run the study again',
    ],
  ] as const;
  return reasons.map(
    ([some, reason]) =>
      some.length > 0 && text('note', `There are no gains by asset for ${listOf(namesOf(some))}: ${reason}.`),
  );
}

function regressions({ run, selection }: ReportData, shown: readonly ReportedStrategy[]): Content {
  if (!run.factors) return false;
  const fields: StrategyField[] = [
    field(
      'Alpha a year',
      { format: 'percent', decimals: 1 },
      ({ factors }) => factors?.alpha,
      'The yearly return above the risk-free rate that the factors do not explain.',
    ),
    field(
      't-statistic',
      RATIO,
      ({ factors }) => factors?.tStatistic,
      'Alpha over its Newey-West standard error. Luck alone often gives one between −2 and 2.',
    ),
    ...Object.keys(run.factors).map((name): StrategyField =>
      field(`${name} beta`, RATIO, ({ factors }) => factors?.betas[name]),
    ),
    field(
      'R²',
      WHOLE_PERCENT,
      ({ factors }) => factors?.rSquared,
      'The share of the variance that the factors explain.',
    ),
  ];
  const caption = sentences(
    `Each ${periodName(run)}’s return after costs, less the risk-free rate, regressed on the factors. A beta is how far it moves with that factor.`,
    'The t-statistics do not allow for the number of strategies.',
    shown.some(({ factors }) => !factors) && 'A strategy that ended early has no regression.',
    selection,
  );
  return shown.length > 0 && { ...strategyTable('Factor regression', caption, shown, fields), wraps: true };
}

const outcomeInWords = ({ outcome, mainFactor }: LeadAfterFactors): string =>
  ({ exposure: `Exposure to ${mainFactor}`, remains: 'Lead remains', unclear: 'Unclear' })[outcome];

function leads({ evaluation, benchmark }: ReportData, shown: readonly ReportedStrategy[]): Content {
  const rows = shown.filter(({ comparison }) => comparison?.afterFactors && Number(comparison.sharpeDifference) > 0);
  const of = (cell: (lead: LeadAfterFactors) => string | number) => (strategy: ReportedStrategy) =>
    strategy.comparison?.afterFactors && cell(strategy.comparison.afterFactors);
  const fields: StrategyField[] = [
    sharpeDifference,
    field(
      'From factors',
      RATIO,
      of(({ explained }) => explained),
      'The part that comes from other exposures to the factors than the benchmark’s, at equal volatility.',
    ),
    field(
      'Left over',
      RATIO,
      of(({ remainder }) => remainder),
      'The part that the factors do not explain.',
    ),
    field(
      'Its adjusted p-value',
      'probability',
      of(({ adjustedPValue }) => adjustedPValue),
      'Of what is left over, allowing for the number of strategies.',
    ),
    field(
      'Factor test',
      'text',
      of(outcomeInWords),
      `Exposure: the factors clearly account for most of the lead, and the rest is not significantly above 0. Lead remains: both the lead and what is left over are significant at ${inPercent(evaluation.significance)}.`,
    ),
  ];
  const caption = `For the strategies with a higher Sharpe ratio than ${benchmark.name}, whether or not that lead is significant.`;
  return (
    rows.length > 0 && {
      ...strategyTable('How much of each lead is factor exposure', caption, rows, fields),
      wraps: true,
    }
  );
}
