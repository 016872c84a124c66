/** One line of `npm run bench`. */
export interface Finding {
  readonly work: string;
  readonly ours: string;
  readonly baseline?: string;
  readonly ratio?: string;
  readonly target?: string;
  /** Left out where there is no target. */
  readonly met?: boolean;
}

/** Each suite in `bench/suites` exports one of these as its default. One that exports `ROWS` is given those that are wanted. */
export type Suite = (rows: readonly string[]) => AsyncIterable<Finding>;

/** The median time of `work`, in milliseconds. */
export async function medianTime(work: () => unknown, repeats = 5): Promise<number> {
  const times: number[] = [];
  for (let i = 0; i < repeats; i++) {
    const started = performance.now();
    await work();
    times.push(performance.now() - started);
  }
  return times.sort((a, b) => a - b)[repeats >> 1];
}

export const formatTime = (ms: number): string =>
  ms >= 1000
    ? `${(ms / 1000).toPrecision(3)} s`
    : ms >= 1
      ? `${ms.toPrecision(3)} ms`
      : `${(ms * 1000).toPrecision(3)} µs`;

export const formatRatio = (ratio: number): string => `${ratio >= 100 ? Math.round(ratio) : ratio.toFixed(2)}×`;

/** Our time as a multiple of the baseline's, which should be at most `most`. */
export function atMostTimes(most: number, work: string, ms: number, baselineMs: number, baseline: string): Finding {
  const ratio = ms / baselineMs;
  const times = { ours: formatTime(ms), baseline: `${formatTime(baselineMs)}, ${baseline}` };
  return { work, ...times, ratio: formatRatio(ratio), target: `at most ${most}×`, met: ratio <= most };
}

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
