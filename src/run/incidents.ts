import { caveatInWords, endOf, neverDecided, type Track } from '../backtest/index.js';
import { counted, groupBy, type Warning } from '../common/index.js';
import { LARGE_TRADE } from '../costs/index.js';
import {
  listOf,
  money,
  namesOf,
  type CapacityResult,
  type RepeatedStrategy,
  type Run,
  type TestedStrategy,
} from '../evaluate/index.js';
import { identicalCells } from './identical-cells.js';
import { unprovedOf } from './unproved.js';

/** What happened on the walks that the user should know of. */
export const incidentsOf = (strategies: readonly TestedStrategy[]): Warning[] => [
  ...strategies.flatMap((track) => [
    ...endingOf(track),
    ...fallbacksOf(track),
    ...unprovedOf(track),
    ...caveatWarnings(track),
  ]),
  ...delistingsOf(strategies),
  ...identicalCells(strategies),
];

function endingOf(track: Track): Warning[] {
  const { name: strategy, status, endedOn: date } = track;
  return status === 'ok'
    ? []
    : [{ code: status === 'ruined' ? 'RUINED' : 'FAILED', message: endOf(track), strategy, date }];
}

export function fallbacksOf(track: Track): Warning[] {
  const { name: strategy, rebalances } = track;
  const { fallbacks } = rebalances;
  if (fallbacks === 0) return [];
  const first = rebalances.firstWith('fallback');
  const [date, { reason = '' }] = [rebalances.dateOf(first), rebalances.outcomeOf(first)];
  const count = `${fallbacks} of ${counted(rebalances.length, 'date')}`;
  const what = neverDecided(track) ? 'never made a decision of its own, and fell back' : 'fell back';
  const hint = /\b(min|target)Return\b/.exec(reason)?.[0];
  const unit = hint && fallbacks > rebalances.length / 2 ? ` ${hint} is a return per period, not per year.` : '';
  return [
    {
      code: 'FALLBACK',
      message: `${strategy} ${what} on ${count}, first on ${date}: ${reason}${unit}`,
      strategy,
      date,
    },
  ];
}

export const caveatWarnings = ({ name: strategy, caveats = [] }: Track): Warning[] =>
  caveats.map((caveat) => {
    const { code, date, asset } = caveat;
    const message = `${strategy}, ${caveatInWords(caveat).replace('On', 'on')}`;
    return { code, message, strategy, date, ...(asset !== undefined && { asset }) };
  });

function delistingsOf(tracks: readonly Track[]): Warning[] {
  const sales = tracks.flatMap(({ name, delistings }) => delistings.map((delisting) => ({ name, ...delisting })));
  return [...groupBy(sales, ({ date, asset }) => date + asset).values()].map((holders) => {
    const [{ name, asset, date, loss }] = holders;
    const who = holders.length === 1 ? name : `${holders.length} strategies`;
    const message = `${asset} had no price on ${date}, so ${who} sold it at its last price${loss !== 0 ? ', less the delisting loss' : ''}.`;
    return { code: 'DELISTING', message, asset, date };
  });
}

const isTroubled = ({ status, fallbacks }: RepeatedStrategy): boolean => status !== 'ok' || fallbacks > 0;

/** Where money is withdrawn, running out of it is the result, and no incident. */
export function incidentsOfUniverses(universes: Run['universes']): Warning[] {
  const { outcomes = [], fan } = universes ?? {};
  const counts = (one: RepeatedStrategy) =>
    fan?.withdraws ? one.status === 'failed' || one.fallbacks > 0 : isTroubled(one);
  const troubled = outcomes.filter(({ strategies }) => strategies.some(counts));
  const what = fan?.withdraws ? 'fell back or failed' : 'fell back, failed or was ruined';
  const message = `In ${troubled.length} of ${counted(outcomes.length, 'universe')} a strategy ${what}.`;
  return troubled.length > 0 ? [{ code: 'UNIVERSE_TROUBLE', message }] : [];
}

/** Each kind is told once, at the smallest size that has it. */
export function incidentsOfCapacity(results: readonly CapacityResult[]): Warning[] {
  const sizes = results.toSorted((a, b) => a.initialWealth - b.initialWealth);
  const first = (code: string, has: (strategy: CapacityResult['strategies'][number]) => boolean, what: string) => {
    const all = sizes.filter(({ strategies }) => strategies.some(has));
    if (all.length === 0) return [];
    const [{ initialWealth, strategies }] = all;
    const where = `At ${all.length} of ${counted(sizes.length, 'size')} in capacity, first at ${money(initialWealth)}`;
    return { code, message: `${where} for ${listOf(namesOf(strategies.filter(has)))}, ${what}.` };
  };
  const rough = "trades were over a tenth of a day's volume, where market impact is only a rough guess";
  return [
    first('CAPACITY_TROUBLE', isTroubled, 'a strategy fell back, failed or was ruined'),
    first(LARGE_TRADE, ({ largeTrades }) => largeTrades > 0, rough),
  ].flat();
}
