// A plan of deposits or withdrawals, on many bootstrapped histories.
import { field, formatCount, type TableField } from '../../common/index.js';
import {
  finalPercentile,
  horizonOf,
  namesOf,
  NO_RESULT_NOTE,
  type Lasting,
  type Outlook,
} from '../../evaluate/index.js';
import { extentOf } from '../page/bins.js';
import { LARGE_GROWTH, type Fan, type Plot } from '../page/chart.js';
import { formatCell, roundable } from '../page/format.js';
import { rounded } from '../page/lines.js';
import { chartBlock, menuOf, sentences, tabsOf, text, type Content, type Pane } from '../page/page.js';
import type { ReportData } from '../page/report-data.js';
import { optional, strategyTable } from '../page/tables.js';

const PERCENTILES = [
  ['p5', '5th percentile'],
  ['p25', 'Lower quartile'],
  ['median', 'Median'],
  ['p75', 'Upper quartile'],
  ['p95', '95th percentile'],
] as const;

const YEARS = { label: 'Years from the start', format: 'number' } as const;

const ODDS = { format: 'percent', decimals: 1 } as const;

export const oddsField = <Row>(outlookOf: (row: Row) => Outlook | undefined) =>
  field<Row>(
    'Odds of lasting',
    ODDS,
    (row) => roundable(outlookOf(row)?.odds ?? null),
    'The share of bootstrapped histories in which the account still had money at the end.',
  );

const ODDS_FIELDS: TableField<Outlook>[] = [
  oddsField((outlook: Outlook) => outlook),
  field(
    'Lower end',
    ODDS,
    ({ interval }) => interval && roundable(interval.lower),
    'The lower end of a 95% interval, which allows only for the number of histories.',
  ),
  field('Upper end', ODDS, ({ interval }) => interval && roundable(interval.upper), 'The upper end of that interval.'),
  optional<Outlook>(
    field(
      'Earliest end',
      { format: 'number', decimals: 1 },
      'earliestEnd',
      'After how many years the money ran out in the worst history.',
    ),
  ),
];

const finalValue = (percentile: keyof Outlook['wealth']) => (outlook: Outlook) => finalPercentile(outlook, percentile);

const VALUE_FIELDS: TableField<Outlook>[] = [
  field('Poor final value', 'number', finalValue('p5'), 'One history in twenty ended with less.'),
  field('Median final value', 'number', finalValue('median'), 'Half of the histories ended with less.'),
  field('Good final value', 'number', finalValue('p95'), 'One history in twenty ended with more.'),
];

const outlooksOf = ({ evaluation, featured }: ReportData): Outlook[] =>
  namesOf(featured).flatMap(
    (name) => evaluation.universes?.lasting?.strategies.filter((each) => each.name === name && each.counted > 0) ?? [],
  );

/** For the summary. */
export function oddsInWords(report: ReportData): Content {
  const lasting = report.evaluation.universes?.lasting;
  const odds = outlooksOf(report).map(({ odds }) => Number(odds));
  if (!lasting?.withdraws || odds.length === 0) return false;
  const [least, most] = extentOf(odds).map((share) => formatCell(roundable(share), ODDS.format, ODDS.decimals));
  const share = least === most ? `${most} of them` : `${least} to ${most} of them, depending on the strategy`;
  const histories = `The plan was tried on ${formatCount(lasting.histories)} reshuffled histories of ${horizonOf(lasting)}.`;
  const hasGaps = outlooksOf(report).some((each) => each.counted < lasting.histories);
  return text('plain', sentences(histories, `The money lasted in ${share}.`, hasGaps && NO_RESULT_NOTE));
}

export function lastingSection(report: ReportData): Content {
  const { run, evaluation, selection } = report;
  const [lasting, outlooks] = [evaluation.universes?.lasting, outlooksOf(report)];
  if (!lasting || outlooks.length === 0) return false;
  const about = sentences(
    `The same deposits and withdrawals on ${formatCount(lasting.histories)} histories, each made by drawing blocks of the data at random.`,
    'They reshuffle the past that the data hold, so the odds are too good if that past was a lucky one.',
  );
  const fields = [
    ...(lasting.withdraws || outlooks.some(({ odds }) => odds !== 1) ? ODDS_FIELDS : []),
    ...VALUE_FIELDS,
  ];
  const caption = sentences(
    outlooks[0].realWealth !== null && `Final values are in the money of ${run.dates[0]}.`,
    outlooks.some((each) => each.counted < lasting.histories) && NO_RESULT_NOTE,
    selection,
  );
  return [
    text('plain', about),
    { ...strategyTable(`After ${horizonOf(lasting)}`, caption, outlooks, fields), wraps: true },
    menuOf(
      'Strategy',
      outlooks.map((outlook): Pane => [outlook.name, fans(lasting, outlook)]),
    ),
    survival(lasting, outlooks),
  ];
}

function fans({ years }: Lasting, { name, wealth, realWealth }: Outlook): Content {
  const caption =
    'The line is the median. The dark band holds the middle half of the histories, and the pale one nine in ten.';
  const fan = (label: string, paths: Outlook['wealth']) => {
    const percentiles = PERCENTILES.map(([key, name]) => ({ name, values: paths[key].map(rounded) }));
    const y = { label, format: 'number' } as const;
    const isLogarithmic = Math.min(...paths.p5) > 0 && Math.max(...paths.median) > LARGE_GROWTH * paths.median[0];
    const chart: Fan = {
      kind: 'fan',
      x: YEARS,
      y,
      isLogarithmic,
      strategy: name,
      positions: years.map(rounded),
      percentiles,
    };
    return chartBlock(`${label} of ${name} across the histories`, caption, chart);
  };
  return tabsOf('Money', [
    ['After inflation', realWealth !== null && fan('Real value', realWealth)],
    ['Before inflation', fan('Value', wealth)],
  ]);
}

function survival({ years }: Lasting, outlooks: readonly Outlook[]): Content {
  if (outlooks.every(({ odds }) => odds === 1)) return false;
  const series = outlooks.map(({ name, solvent }) => ({
    name,
    style: 'line' as const,
    points: solvent.map((share, k) => ({ x: rounded(years[k]), y: rounded(share) })),
  }));
  const y = { label: 'Histories with money left', format: 'percent' } as const;
  const chart: Plot = { kind: 'plot', ofStrategies: true, isTight: true, x: YEARS, y, series };
  return chartBlock('How long the money lasted', undefined, chart);
}
