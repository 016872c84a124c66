import { caveatInWords, isUnmetLimit } from '../../backtest/index.js';
import { formatCount, type Warning } from '../../common/index.js';
import type { TestedStrategy } from '../../evaluate/index.js';
import { formatCell } from '../page/format.js';
import type { Block, Fact, Section, TableBlock } from '../page/page.js';
import type { ReportData } from '../page/report-data.js';
import { optional, strategyTable, tableOf, type Field } from '../page/strategy-table.js';

const MOST_ROWS = 300;

const words = <Row>(label: string, of: (row: Row) => string | undefined): Field<Row> =>
  optional({ label, format: 'text', of: (row) => of(row) ?? null });

function worstGap({ rebalances }: TestedStrategy): number | null {
  return rebalances.reduce<number | null>(
    (worst, { gap }) => (gap === undefined ? worst : Math.max(worst ?? 0, gap)),
    null,
  );
}

const SOLVER_FIELDS: Field[] = [
  { label: 'Rebalances', format: 'integer', of: ({ entry }) => entry.rebalances.length },
  {
    label: 'Fallbacks',
    format: 'integer',
    explanation: 'Rebalances at which the strategy gave no weights, and the failure policy did.',
    of: ({ fallbacks }) => fallbacks,
  },
  optional({
    label: 'Worst gap',
    format: 'scientific',
    explanation: 'The most by which any answer may have missed its optimum, relative to the objective.',
    of: ({ entry }) => worstGap(entry),
  }),
  words(
    'Solvers',
    ({ entry }) => [...new Set(entry.rebalances.map(({ solver }) => solver))].filter(Boolean).join(', ') || undefined,
  ),
];

/** A table of what happened, if anything did. Where it is too long, each group keeps an equal share of the rows. */
function events<Row>(
  title: string,
  groups: readonly (readonly Row[])[],
  table: (heading: Pick<TableBlock, 'title' | 'caption'>, rows: Row[]) => Block,
): Block[] {
  const all = groups.flat();
  if (all.length <= MOST_ROWS) return all.length > 0 ? [table({ title }, all)] : [];
  const share = Math.ceil(MOST_ROWS / groups.filter(({ length }) => length > 0).length);
  const rows = groups.flatMap((group) => group.slice(0, share)).slice(0, 2 * MOST_ROWS);
  const caption = `${rows.length} of ${formatCount(all.length)} are shown. The stored run has them all.`;
  return [table({ title, caption }, rows)];
}

function warnings(all: readonly Warning[]): Block[] {
  const groups = [...new Set(all.map(({ code }) => code))].map((kind) => all.filter(({ code }) => code === kind));
  return events('Warnings', groups, (heading, rows) =>
    tableOf(heading, rows, [
      words('Date', ({ date }) => date),
      words('Asset', ({ asset }) => asset),
      words('Warning', ({ message }) => message),
    ]),
  );
}

/** Consecutive fallbacks with one reason make one spell. */
function fallbackSpells({ name, rebalances }: TestedStrategy) {
  const spells: { name: string; from: string; to: string; rebalances: number; reason?: string }[] = [];
  rebalances.forEach(({ status, date, reason }, k) => {
    if (status !== 'fallback') return;
    const open = rebalances[k - 1]?.status === 'fallback' ? spells.at(-1) : undefined;
    if (open && open.reason === reason) Object.assign(open, { to: date, rebalances: open.rebalances + 1 });
    else spells.push({ name, from: date, to: date, rebalances: 1, reason });
  });
  return spells;
}

function mishaps(entries: readonly TestedStrategy[]): Block[] {
  const ended = entries.filter(({ status }) => status !== 'ok');
  const limited = entries.map(({ name, caveats = [] }) =>
    caveats.filter(isUnmetLimit).map((caveat) => ({ ...caveat, name })),
  );
  const delistings = entries.map(({ name, delistings }) => delistings.map((delisting) => ({ ...delisting, name })));
  return [
    ...events('Strategies that ended early', [ended], (heading, rows) =>
      strategyTable(heading, rows, [words('Date', ({ endedOn }) => endedOn), words('Reason', ({ reason }) => reason)]),
    ),
    ...events('Unmet limits', limited, (heading, rows) =>
      strategyTable(heading, rows, [words('Limit', caveatInWords)]),
    ),
    ...events('Fallbacks', entries.map(fallbackSpells), (heading, rows) =>
      strategyTable(heading, rows, [
        words('From', ({ from }) => from),
        words('To', ({ to }) => to),
        { label: 'Rebalances', format: 'integer', of: ({ rebalances }) => rebalances },
        words('Reason', ({ reason }) => reason),
      ]),
    ),
    ...events('Delistings', delistings, (heading, rows) =>
      strategyTable(heading, rows, [
        words('Date', ({ date }) => date),
        words('Asset', ({ asset }) => asset),
        {
          label: 'Proceeds',
          format: 'number',
          explanation: 'The money that the forced sale brought.',
          of: ({ proceeds }) => proceeds,
        },
        {
          label: 'Loss',
          format: 'number',
          explanation: 'The money lost against the last price.',
          of: ({ loss }) => loss,
        },
      ]),
    ),
  ];
}

export function checksSection({ run, all, featured, selection }: ReportData): Section {
  const gaps = run.strategies.flatMap((entry) => worstGap(entry) ?? []);
  const tally = (number: number) => (number === 0 ? 'None' : formatCount(number));
  const facts: Fact[] = [
    ['Warnings', tally(run.warnings.length)],
    ['Ended early', tally(run.strategies.filter(({ status }) => status !== 'ok').length)],
    ['Fallbacks', tally(all.reduce((total, { fallbacks }) => total + fallbacks, 0))],
    ['Worst optimality gap', gaps.length > 0 ? formatCell(Math.max(...gaps), 'scientific') : 'Nothing was optimised'],
  ];
  const traders = featured.filter(({ entry }) => entry.rebalances.length > 0);
  const solves =
    traders.length > 0
      ? [strategyTable({ title: 'Rebalances and solvers', caption: selection }, traders, SOLVER_FIELDS)]
      : [];
  return {
    id: 'checks',
    title: 'Warnings and checks',
    blocks: [{ kind: 'facts', facts }, ...warnings(run.warnings), ...mishaps(run.strategies), ...solves],
  };
}
