// A plugin that is not `resumable` is stored only when its walk ends. The run says so where that costs something.
import { listed } from '../common/index.js';
import type { Plan } from '../study/index.js';
import { trackKey } from './keys.js';
import type { RemainingWork } from './remaining-work.js';

/** Less than this is no loss worth a notice. */
const LONG_WALK_MS = 10_000;

export interface UnsavedWalks {
  /** The member at this position has been stored. */
  saved(position: number): void;
  stop(): void;
}

/** Gives notice at most once: on resuming, when a walk turns out to be long, or else on a break. */
export function watchUnsaved(
  plan: Plan,
  { earlier, resumes, isStored }: RemainingWork,
  notify: (message: string) => void,
  signal?: AbortSignal,
): UnsavedWalks {
  const unsaved = new Map(
    [...plan.strategies.entries()].filter(
      ([i, { plugin }]) =>
        isStored && plugin?.source.kind === 'file' && !plugin.strategy.resumable && !earlier[i]?.journal.ending,
    ),
  );
  const tell = () => {
    const members = [...unsaved.values()];
    unsaved.clear();
    if (members.length === 0) return;
    const cure = members.some((member) => trackKey(member, plan))
      ? ' If a plugin keeps all that it remembers in "state", give it "resumable: true".'
      : '';
    const names = listed(members.map(({ name }) => name));
    notify(`Not resumable, so a break means starting again from the first date: ${names}.${cure}`);
  };
  if (resumes !== undefined) tell();
  const timer = setTimeout(tell, LONG_WALK_MS).unref();
  return {
    saved: (position) => void (unsaved.delete(position) && timer.refresh()),
    stop() {
      clearTimeout(timer);
      if (signal?.aborted) tell();
    },
  };
}
