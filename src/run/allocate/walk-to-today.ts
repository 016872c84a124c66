// Today's decision needs a strategy's memory, and so its past, but not that its simulated account survived.
import { endOf, type Settings, type Track } from '../../backtest/index.js';
import type { Warning } from '../../common/index.js';
import type { PlannedStrategy } from '../../study/index.js';
import { walkAll, type WalkOptions } from '../walk-all.js';

interface Retry {
  /** Whether it may help a strategy, given whether it helps one that this strategy follows. */
  suits(track: Track, settings: Settings, helpsUnderlying: boolean): boolean;
  change(settings: Settings): Settings;
  readonly says: string;
}

/** Each strategy's track up to its decision on the last date, and what had to be changed to get there. */
export async function walkToToday(
  strategies: readonly PlannedStrategy[],
  options: WalkOptions,
): Promise<{ readonly tracks: readonly Track[]; readonly warnings: readonly Warning[] }> {
  const { dates } = options.dataset.history.market;
  const lastRow = dates.length - 1;
  const retries: Retry[] = [
    {
      suits: ({ status }, { flows, costs }, helpsUnderlying) =>
        helpsUnderlying || (status === 'ruined' && (flows.length > 0 || Boolean(costs.feePerTrade))),
      change: (settings) => ({ ...settings, flows: [], costs: { ...settings.costs, feePerTrade: 0 } }),
      says: "Today's weights come from the same history without flows and fixed fees. Check that initialWealth is the size of your account.",
    },
    {
      suits: ({ status, endedOn }) => status === 'ruined' || (status === 'failed' && endedOn !== dates[lastRow]),
      change: (settings) => ({ ...settings, firstRow: lastRow }),
      says: "Today's weights are those of a first decision, with no memory of earlier ones.",
    },
  ];

  const first = await walkAll(strategies, options);
  const tracks: Track[] = [...first];
  const warnings: Warning[] = [];
  for (const { suits, change, says } of retries) {
    const isHelped = (i: number): boolean =>
      suits(tracks[i], strategies[i].settings, strategies[i].meta?.underlying.some(isHelped) ?? false);
    const helped = strategies.map((_, i) => isHelped(i));
    if (!helped.includes(true)) continue;
    const again = await walkAll(
      strategies.map((strategy) => ({ ...strategy, settings: change(strategy.settings) })),
      options,
    );
    for (const [i, track] of again.entries()) {
      if (!helped[i] || track.status !== 'ok') continue;
      tracks[i] = track;
      const { name: strategy, endedOn: date } = first[i];
      if (first[i].status === 'ok') continue;
      warnings.push({ code: 'ENDED_EARLY', message: `In the backtest, ${endOf(first[i])} ${says}`, strategy, date });
    }
  }
  return { tracks, warnings };
}
