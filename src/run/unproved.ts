// Answers that meet every limit, but were not proved optimal.
import type { Track } from '../backtest/index.js';
import { counted, type Warning } from '../common/index.js';
import type { RepeatedStrategy } from '../evaluate/index.js';
import { median, sum } from '../math/index.js';
import { gapInPercent, isProved } from '../optimize/index.js';

/** The gaps of the answers that a search for `maxAssets` or `minPosition` left unproved. */
function openGaps({ rebalances }: Pick<Track, 'rebalances'>): number[] {
  const gaps: number[] = [];
  for (const gap of rebalances.gap) if (isOpen(gap)) gaps.push(gap);
  return gaps;
}

const isOpen = (gap: number): boolean => !Number.isNaN(gap) && !isProved(gap);
const largestOf = (gaps: readonly number[]): number => gaps.reduce((most, gap) => Math.max(most, gap), 0);
const MORE_NODES = 'To search longer, raise constraints.maxNodes.';

export function unprovedOf(track: Pick<Track, 'name' | 'rebalances'>): Warning[] {
  const { name: strategy, rebalances } = track;
  const gaps = openGaps(track);
  if (gaps.length === 0) return [];
  const date = rebalances.dateOf(rebalances.gap.findIndex(isOpen));
  const when = rebalances.length > 1 ? `on ${gaps.length} of ${counted(rebalances.length, 'date')}, first on` : 'on';
  const typical = gaps.length > 1 ? ` (the median gap is ${gapInPercent(median(gaps))})` : '';
  const far = `The weights meet every limit, but the best may have an objective up to ${gapInPercent(largestOf(gaps))} better${typical}.`;
  const message = `${strategy} was not proved optimal ${when} ${date}. ${far} ${MORE_NODES}`;
  return [{ code: 'NOT_PROVED', message, strategy, date }];
}

/** What a repeat of the study keeps of them. */
export function unprovedSummary(track: Track): Pick<RepeatedStrategy, 'unproved'> {
  const gaps = openGaps(track);
  return gaps.length > 0 ? { unproved: { count: gaps.length, gap: largestOf(gaps) } } : {};
}

/** For the study's repeats, on other universes and at other sizes. */
export function unprovedInRepeats(repeats: readonly { readonly strategies: readonly RepeatedStrategy[] }[]): Warning[] {
  const open = repeats.flatMap(({ strategies }) => strategies.flatMap(({ unproved }) => unproved ?? []));
  if (open.length === 0) return [];
  const answers = counted(sum(open.map(({ count }) => count)), 'answer');
  const far = gapInPercent(largestOf(open.map(({ gap }) => gap)));
  const message = `On other universes or at other sizes, ${answers} could not be proved optimal, with gaps of up to ${far}. ${MORE_NODES}`;
  return [{ code: 'NOT_PROVED', message }];
}
