// A plugin that is not `resumable` is stored only when its walk ends. The run says so where that costs something.
import { listed } from '../common/index.js';
import type { Plan } from '../study/index.js';
import { trackKey } from './keys.js';
import type { RemainingWork } from './remaining-work.js';

/** Less than this is no loss worth a notice. */
const LONG_WALK_MS = 10_000;

interface UnsavedWalks {
  /** The strategy at this position has been stored. */
  saved(position: number): void;
  stop(): void;
}

/** Gives notice at most once: on resuming, when a walk turns out to be long, or else on a break. */
export function watchUnsaved(
  plan: Plan,
  { earlier, stored }: RemainingWork,
  notify: (message: string) => void,
  signal?: AbortSignal,
): UnsavedWalks {
  const unsaved = new Map(
    [...plan.strategies.entries()].filter(
      ([i, { plugin }]) => stored && plugin?.source.kind === 'file' && !plugin.resumable && !earlier[i]?.journal.ending,
    ),
  );
  const tell = () => {
    const strategies = [...unsaved.values()];
    unsaved.clear();
    if (strategies.length === 0) return;
    const cure = strategies.some((strategy) => trackKey(strategy, plan))
      ? ' If a plugin keeps all that it remembers in "state", give it "resumable: true".'
      : '';
    const names = listed(strategies.map(({ name }) => name));
    notify(`Not resumable, so a break means starting again from the first date: ${names}.${cure}`);
  };
  if (stored?.isResumed) tell();
  let timer = setTimeout(tell, LONG_WALK_MS);
  return {
    saved(position) {
      if (!unsaved.delete(position)) return;
      clearTimeout(timer);
      timer = setTimeout(tell, LONG_WALK_MS);
    },
    stop() {
      clearTimeout(timer);
      if (signal?.aborted) tell();
    },
  };
}
