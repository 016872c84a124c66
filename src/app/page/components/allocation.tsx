import type { ShownRun } from '../state/session.js';
import { save, stemOf } from '../state/files.js';
import { useSession } from './context.js';
import { Warnings } from './messages.js';

export function Allocation({ result: { allocation, title } }: { result: ShownRun }) {
  const { session, progress } = useSession();
  if (!allocation) {
    return (
      <div class="allocation">
        {progress ? (
          <p class="note">Working…</p>
        ) : (
          <button type="button" class="button" onClick={() => session.allocate()}>
            Work out the allocation
          </button>
        )}
      </div>
    );
  }
  const { date, strategies, rows, warnings, json } = allocation;
  return (
    <div class="allocation">
      <div class="heading">
        <div>
          <h3 id="allocation-title">Target weights on {date}</h3>
          <p class="note">What each strategy would hold on the last date of your prices.</p>
        </div>
        <button type="button" class="button" onClick={() => save(`${stemOf(title)}-allocation.json`, json)}>
          Save allocation
        </button>
      </div>
      <Warnings warnings={warnings} />
      <div class="scroll" tabIndex={0} role="group" aria-labelledby="allocation-title">
        <table aria-labelledby="allocation-title">
          <thead>
            <tr>
              <th scope="col" data-format="text">
                Asset
              </th>
              {strategies.map((name) => (
                <th scope="col">{name}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(([asset, ...weights]) => (
              <tr>
                <th scope="row">{asset}</th>
                {weights.map((weight) => (
                  <td class={weight.endsWith('%') ? undefined : 'missing'}>{weight}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}
