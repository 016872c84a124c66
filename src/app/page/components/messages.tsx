import { counted } from '../../../common/index.js';
import type { InputProblem } from '../../shared/messages.js';

const MOST_UNFOLDED = 3;
/** A file with thousands of assets may have as many warnings. */
const MOST_FOLDED = 200;

/** A message's indented lines are an excerpt of a file, and keep their columns. */
export function Problems({ id, problems }: { id?: string; problems: readonly InputProblem[] }) {
  return (
    <div id={id} role="alert">
      {problems.map(({ message }) => (
        <div class="problem" tabIndex={-1}>
          {message
            .split(/\n?((?:^ {2}.*\n?)+)/m)
            .map((part, i) => part && (i % 2 ? <pre tabIndex={0}>{part.replace(/^ {2}/gm, '')}</pre> : <p>{part}</p>))}
        </div>
      ))}
    </div>
  );
}

export function Warnings({ warnings }: { warnings: readonly string[] }) {
  if (warnings.length === 0) return null;
  const list = (some: readonly string[]) => (
    <ul>
      {some.map((warning) => (
        <li>{warning}</li>
      ))}
    </ul>
  );
  const rest = warnings.slice(MOST_UNFOLDED);
  return (
    <div class="warnings">
      <h3>{counted(warnings.length, 'warning')}</h3>
      {list(warnings.slice(0, MOST_UNFOLDED))}
      {rest.length > 0 && (
        <details>
          <summary>{rest.length > MOST_FOLDED ? `The next ${MOST_FOLDED}` : `${rest.length} more`}</summary>
          {list(rest.slice(0, MOST_FOLDED))}
        </details>
      )}
    </div>
  );
}
