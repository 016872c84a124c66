import type { Tabular } from '../../common/index.js';
import { finalPercentile, horizonOf, NO_RESULT_NOTE, type EvaluatedRun, type Outlook } from '../../evaluate/index.js';
import { formatCell, roundable } from '../../report/index.js';
import { wrap } from './print.js';
import { fitTable } from './table.js';

const MOST_ROWS = 10;

/** The odds that the money lasts and the spread of the final value, best first. A long list keeps its best, and the benchmark. */
export function lastingTable({ run, evaluation }: EvaluatedRun): string | undefined {
  const lasting = evaluation.universes?.lasting;
  if (!lasting) return undefined;
  const { histories, withdraws } = lasting;
  const isShown = (_: Outlook, i: number) =>
    !evaluation.strategies[i].neverDecided && (run.strategies[i].listed || run.strategies[i].name === run.benchmark);
  const ranked = lasting.strategies
    .filter(isShown)
    .sort((a, b) => (b.odds ?? -1) - (a.odds ?? -1) || (finalValues(b)[1] ?? 0) - (finalValues(a)[1] ?? 0));
  const shown = ranked.filter(({ name }, i) => i < MOST_ROWS || name === run.benchmark);
  if (shown.length === 0) return undefined;

  const showsOdds = withdraws || shown.some(({ lasted, counted }) => lasted < counted);
  const columns: Tabular['columns'] = [
    { label: 'Strategy', format: 'text' },
    ...(showsOdds ? ['Odds of\nlasting', '95% interval'] : []).map((label) => ({ label, format: 'number' as const })),
    ...['Poor\nfinal value', 'Median\nfinal value', 'Good\nfinal value'].map((label) => ({
      label,
      format: 'number' as const,
      decimals: decimalsOf(shown),
    })),
    { label: '', format: 'text' },
  ];
  const rows = shown.map((outlook) => [
    outlook.name,
    ...(showsOdds ? oddsCells(outlook) : []),
    ...finalValues(outlook),
    outlook.counted < histories ? `no result in ${histories - outlook.counted}` : '',
  ]);
  const money = shown[0].realWealth ? ` in the money of ${run.dates[0]}` : '';
  const figures = `${showsOdds ? 'the odds that the money lasts, and ' : ''}the final value${money}`;
  const rest = ranked.length - shown.length;
  return [
    wrap(
      `After ${horizonOf(lasting)}, in ${formatCell(histories, 'integer')} bootstrapped ${histories === 1 ? 'history' : 'histories'}: ${figures}`,
    ),
    fitTable({ columns, rows }, ['95% interval']),
    ...(shown.some(({ counted }) => counted < histories) ? [wrap(NO_RESULT_NOTE)] : []),
    ...(rest > 0 ? [`and ${rest} more in the JSON`] : []),
    wrap(
      "Poor and good are the 5th and 95th percentiles. The histories reshuffle the study's data, so they assume that the future is as good or as bad as those years.",
    ),
  ].join('\n');
}

const finalValues = (outlook: Outlook): (number | null)[] =>
  (['p5', 'median', 'p95'] as const).map((percentile) => finalPercentile(outlook, percentile));

const decimalsOf = (outlooks: readonly Outlook[]): number =>
  outlooks.some(({ wealth }) => wealth.median[0] < 100) ? 2 : 0;

const percent = (share: number): string => formatCell(roundable(share), 'percent', 1);

const oddsCells = ({ odds, interval }: Outlook): (string | null)[] => [
  odds === null ? null : percent(odds),
  interval && `${percent(interval.lower)} to ${percent(interval.upper)}`,
];
