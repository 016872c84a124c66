// Today's decision needs a strategy's memory, and so its past, but not that its simulated account survived.
import { endOf, type Settings, type Track } from '../../backtest/index.js';
import type { Warning } from '../../common/index.js';
import type { PlannedStrategy } from '../../study/index.js';
import { walkAll, type WalkOptions } from '../walk-all.js';

interface Retry {
  /** Whether it may help a member, given whether it helps one that this member follows. */
  suits(track: Track, settings: Settings, helpsLeader: boolean): boolean;
  change(settings: Settings): Settings;
  readonly says: string;
}

/** Each member's track up to its decision on the last date, and what had to be changed to get there. */
export async function walkToToday(
  members: readonly PlannedStrategy[],
  course: WalkOptions,
): Promise<{ readonly tracks: readonly Track[]; readonly warnings: readonly Warning[] }> {
  const { dates } = course.dataset.history.market;
  const lastRow = dates.length - 1;
  const retries: Retry[] = [
    {
      suits: ({ status }, { flows, costs }, helpsLeader) =>
        helpsLeader || (status === 'ruined' && (flows.length > 0 || Boolean(costs.feePerTrade))),
      change: (settings) => ({ ...settings, flows: [], costs: { ...settings.costs, feePerTrade: 0 } }),
      says: "Today's weights come from the same history without flows and fixed fees. Check that initialWealth is the size of your account.",
    },
    {
      suits: ({ status, endedOn }) => status === 'ruined' || (status === 'failed' && endedOn !== dates[lastRow]),
      change: (settings) => ({ ...settings, firstRow: lastRow }),
      says: "Today's weights are those of a first decision, with no memory of earlier ones.",
    },
  ];

  const first = await walkAll(members, course);
  const tracks: Track[] = [...first];
  const warnings: Warning[] = [];
  for (const { suits, change, says } of retries) {
    const isHelped = (i: number): boolean =>
      suits(tracks[i], members[i].settings, members[i].meta?.leaders.some(isHelped) ?? false);
    const helped = members.map((_, i) => isHelped(i));
    if (!helped.includes(true)) continue;
    const again = await walkAll(
      members.map((member) => ({ ...member, settings: change(member.settings) })),
      course,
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
