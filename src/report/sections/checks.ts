import { caveatInWords, isUnmetLimit } from '../../backtest/index.js';
import { field, formatCount, groupBy, type TableField } from '../../common/index.js';
import type { Run, TestedStrategy } from '../../evaluate/index.js';
import { sum } from '../../math/index.js';
import { formatCell } from '../page/format.js';
import { factsOf, type Content } from '../page/page.js';
import type { ReportData, ReportedStrategy } from '../page/report-data.js';
import { optional, strategyTable, tableBlock, type StrategyField } from '../page/tables.js';

const MOST_ROWS = 300;

const words = <Row>(label: string, of: Parameters<typeof field<Row>>[2]) => optional(field<Row>(label, 'text', of));

function worstGap({ rebalances }: TestedStrategy): number | null {
  let worst: number | null = null;
  for (const gap of rebalances.gap) if (!Number.isNaN(gap)) worst = Math.max(worst ?? 0, gap);
  return worst;
}

const solversOf = ({ track }: ReportedStrategy) =>
  [...new Set(track.rebalances.outcomes.map(({ solver }) => solver))].filter(Boolean).join(', ') || null;

const SOLVER_FIELDS: StrategyField[] = [
  field('Rebalances', 'integer', ({ track }) => track.rebalances.length),
  field(
    'Fallbacks',
    'integer',
    'fallbacks',
    'Rebalances at which the strategy gave no weights, so that the setting onFailure chose them.',
  ),
  optional(
    field(
      'Worst gap',
      'scientific',
      ({ track }) => worstGap(track),
      'The most by which any answer may have missed its optimum, relative to the objective.',
    ),
  ),
  words('Solvers', solversOf),
];

/** A table of what happened, if anything did. Where it is too long, each group keeps an equal share of the rows. */
function events<Row>(
  table: typeof tableBlock<NoInfer<Row>>,
  title: string,
  groups: readonly (readonly Row[])[],
  fields: readonly TableField<NoInfer<Row>>[],
): Content {
  const all = groups.flat();
  if (all.length <= MOST_ROWS) return all.length > 0 && table(title, undefined, all, fields);
  const share = Math.ceil(MOST_ROWS / groups.filter(({ length }) => length > 0).length);
  const rows = groups.flatMap((group) => group.slice(0, share)).slice(0, 2 * MOST_ROWS);
  const caption = `${rows.length} of ${formatCount(all.length)} are shown. The stored run has them all.`;
  return table(title, caption, rows, fields);
}

/** Consecutive fallbacks with one reason make one spell. */
function fallbackSpells({ name, rebalances }: TestedStrategy) {
  const spells: { name: string; from: string; to: string; rebalances: number; reason?: string }[] = [];
  for (let k = 0; k < rebalances.length; k++) {
    const { status, reason } = rebalances.outcomeOf(k);
    if (status !== 'fallback') continue;
    const date = rebalances.dateOf(k);
    const open = k > 0 && rebalances.outcomeOf(k - 1).status === 'fallback' ? spells.at(-1) : undefined;
    if (open && open.reason === reason) Object.assign(open, { to: date, rebalances: open.rebalances + 1 });
    else spells.push({ name, from: date, to: date, rebalances: 1, reason });
  }
  return spells;
}

function mishaps({ strategies, warnings }: Run): Content {
  const byCode = [...groupBy(warnings, ({ code }) => code).values()];
  const ended = strategies.filter(({ status }) => status !== 'ok');
  const limited = strategies.map(({ name, caveats = [] }) =>
    caveats.filter(isUnmetLimit).map((each) => ({ ...each, name })),
  );
  const delistings = strategies.map(({ name, delistings }) => delistings.map((each) => ({ ...each, name })));
  return [
    events(tableBlock, 'Warnings', byCode, [
      words('Date', 'date'),
      words('Asset', 'asset'),
      words('Warning', 'message'),
    ]),
    events(
      strategyTable,
      'Strategies that ended early',
      [ended],
      [words('Date', 'endedOn'), words('Reason', 'reason')],
    ),
    events(strategyTable, 'Unmet limits', limited, [words('Limit', caveatInWords)]),
    events(strategyTable, 'Fallbacks', strategies.map(fallbackSpells), [
      words('From', 'from'),
      words('To', 'to'),
      field('Rebalances', 'integer', 'rebalances'),
      words('Reason', 'reason'),
    ]),
    events(strategyTable, 'Delistings', delistings, [
      words('Date', 'date'),
      words('Asset', 'asset'),
      field('Proceeds', 'number', 'proceeds', 'The money that the forced sale brought.'),
      field('Loss', 'number', 'loss', 'The money lost against the last price.'),
    ]),
  ];
}

export function checksSection({ run, all, featured, selection }: ReportData): Content {
  const gaps = run.strategies.flatMap((track) => worstGap(track) ?? []);
  const tally = (number: number) => (number === 0 ? 'None' : formatCount(number));
  const traders = featured.filter(({ track }) => track.rebalances.length > 0);
  return [
    factsOf([
      ['Warnings', tally(run.warnings.length)],
      ['Ended early', tally(run.strategies.filter(({ status }) => status !== 'ok').length)],
      ['Fallbacks', tally(sum(all.map(({ fallbacks }) => fallbacks)))],
      ['Worst optimality gap', gaps.length > 0 ? formatCell(Math.max(...gaps), 'scientific') : 'Nothing was optimised'],
    ]),
    mishaps(run),
    traders.length > 0 && strategyTable('Rebalances and solvers', selection, traders, SOLVER_FIELDS),
  ];
}
