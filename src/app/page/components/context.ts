import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { InputProblem, KeyPath } from '../../shared/messages.js';
import { withEdits } from '../state/draft.js';
import type { Session, SessionState } from '../state/session.js';
import { mainKeyOf, valueAt, type StudyEdit } from '../state/study-text.js';

export const SessionContext = createContext<{ session: Session; state: SessionState }>(undefined as never);

const startsWith = (path: KeyPath, start: KeyPath) => start.every((key, i) => key === path[i]);

/** The page's state, with what most parts of the form do with it. */
export function useSession() {
  const { session, state } = useContext(SessionContext);
  const problems = [...state.failures, ...state.check.problems];
  return {
    ...state,
    session,
    state,
    problems,
    read: (path: KeyPath) => valueAt(state.draft.contents, path),
    edit: (...edits: StudyEdit[]) => session.change((draft) => withEdits(draft, edits)),
    /** At this key or below it. A problem with `window` is one with `window.length`. */
    problemsAt: (path: KeyPath): InputProblem[] =>
      problems.filter(({ field }) => field && startsWith([...field.path, mainKeyOf(field.path) ?? ''], path)),
  };
}
