import { useRef } from 'preact/hooks';
import type { InputProblem } from '../../shared/messages.js';
import { isStale, type SessionState } from '../state/session.js';
import { useSession } from './context.js';
import { Problems } from './messages.js';

/** Where to take the user when Run is refused, the most exact place first. */
const PLACES = ['.form [aria-invalid=true]', '.form .mistake[tabindex]', '.problem'];

function statusOf(state: SessionState, problems: readonly InputProblem[]): { text: string; isVerdict?: boolean } {
  const { progress, ending, result, draft, isChecking } = state;
  if (progress) return { text: progress.message };
  if (ending === 'cancelled') return { text: 'Cancelled. Press Run to start again.' };
  const [first] = problems;
  if (first?.part === 'run') return { text: 'It could not be finished.' };
  if (first && draft.text) {
    const what = { prices: 'The prices need', files: 'A further file needs', study: 'The study needs' }[first.part];
    return { text: `${what} your attention before a run.` };
  }
  if (result && !isStale(state)) return { text: result.headline, isVerdict: true };
  if (result) return { text: 'The study has changed. Press Run for new results.' };
  if (!draft.text) return { text: 'Choose prices, then press Run.' };
  return { text: isChecking && !state.check.prices ? 'Reading the prices.' : 'Ready.' };
}

export function ActionBar() {
  const { session, state, progress, problems } = useSession();
  const runButton = useRef<HTMLButtonElement>(null);
  const { text, isVerdict } = statusOf(state, problems);
  const run = async () => {
    await session.run();
    if (session.state.ending === 'refused') requestAnimationFrame(showProblem);
  };
  const cancel = () => {
    session.cancel();
    runButton.current?.focus();
  };
  return (
    <div class={isVerdict ? 'bar verdict' : 'bar'}>
      <button ref={runButton} type="button" class="button main" aria-disabled={Boolean(progress)} onClick={run}>
        Run
      </button>
      {progress && (
        <button type="button" class="button" onClick={cancel}>
          Cancel
        </button>
      )}
      <p role="status">{text}</p>
      {progress &&
        (progress.share === undefined ? (
          <progress key="unknown" aria-label="Progress" />
        ) : (
          <progress aria-label="Progress" value={progress.share} />
        ))}
      <Problems problems={problems.filter(({ part }) => part === 'run')} />
    </div>
  );
}

function showProblem(): void {
  const place = PLACES.map((selector) => document.querySelector<HTMLElement>(selector)).find(Boolean);
  place?.focus({ preventScroll: true });
  place?.scrollIntoView({ block: 'center' });
}
