import { useRef, useState } from 'preact/hooks';
import { listed } from '../../../common/index.js';
import { catalogue } from '../state/embedded.js';
import { typed } from '../state/study-text.js';
import { useSession } from './context.js';
import { Field } from './field.js';
import { Folded } from './folded.js';
import { labelOf, propertiesOf } from './schemas.js';

const MOST_SHOWN = 50;

export function Strategies() {
  const { read, edit, problems } = useSession();
  const [chosen, choose] = useState('');
  const menu = useRef<HTMLSelectElement>(null);
  const written = read(['strategies']);
  const count = Array.isArray(written) ? written.length : 0;
  const add = () => {
    if (!chosen) return menu.current?.focus();
    edit(Array.isArray(written) ? [['strategies', count], chosen] : [['strategies'], [chosen]]);
    choose('');
  };
  const remove = (position: number) => {
    edit([['strategies', position], undefined]);
    // Its button is about to go, and the focus would go with it.
    if (position === count - 1) menu.current?.focus();
  };
  const ofList = problems.filter(({ field }) => field?.path.join() === 'strategies');
  return (
    <section aria-labelledby="strategies-title">
      <h2 id="strategies-title">Strategies</h2>
      <ul class="strategies">
        {Array.from({ length: Math.min(count, MOST_SHOWN) }, (_, position) => (
          <Strategy position={position} onRemove={() => remove(position)} />
        ))}
      </ul>
      {count > MOST_SHOWN && <p class="note">The study's text has {count - MOST_SHOWN} more.</p>}
      <div class="adding">
        <select
          ref={menu}
          aria-label="Strategy to add"
          aria-invalid={ofList.length > 0}
          value={chosen}
          onChange={({ currentTarget }) => choose(currentTarget.value)}
        >
          <option value="">Another strategy…</option>
          {catalogue.strategies.map(({ name }) => (
            <option value={name}>{name}</option>
          ))}
        </select>
        <button type="button" class="button" onClick={add}>
          Add
        </button>
      </div>
      {chosen && <p class="note">{summaryOf(catalogue.strategies.find(({ name }) => name === chosen))}</p>}
      {ofList.map(({ field }) => (
        <p class="mistake">{count > 0 ? `The list${field?.says}` : 'Add at least one strategy.'}</p>
      ))}
    </section>
  );
}

const summaryOf = (described?: { readonly summary?: string }) => described?.summary?.replaceAll('`', '');

function Strategy({ position, onRemove }: { position: number; onRemove: () => void }) {
  const { read, problemsAt } = useSession();
  const path = ['strategies', position];
  const use = typed(read([...path, 'use']));
  const name = typed(read([...path, 'name'])) || use;
  const described = catalogue.strategies.find((one) => one.name === use);
  const params = Object.entries(propertiesOf(described?.params ?? {}));
  const spec = read(path);
  const otherKeys = Object.keys(typeof spec === 'object' ? (spec ?? {}) : {}).filter(
    (key) => !['use', 'name', 'params'].includes(key),
  );
  const values = params.flatMap(([key, schema]) => {
    const value = read([...path, 'params', key]) ?? schema.default;
    return value === undefined ? [] : `${labelOf(key).toLowerCase()} ${typed(value)}`;
  });
  const ofFields = [['name'], ...params.map(([key]) => ['params', key])].flatMap((keys) =>
    problemsAt([...path, ...keys]),
  );
  const others = problemsAt(path).filter((problem) => !ofFields.includes(problem));
  const heading = (
    <>
      <b>{name}</b> <span class="values">{values.join(', ')}</span>
      <span class="note">{summaryOf(described)}</span>
    </>
  );
  return (
    <li>
      <Folded key={use} summary={heading} isWanted={ofFields.length > 0}>
        <div class="fields">
          {params.map(([key, schema]) => (
            <Field key={key} path={[...path, 'params', key]} schema={schema} />
          ))}
          <Field path={[...path, 'name']} schema={{ type: 'string' }} fallback={use} help="Its name in the results." />
        </div>
      </Folded>
      <button type="button" class="quiet" aria-label={`Remove ${name}`} onClick={onRemove}>
        Remove
      </button>
      {otherKeys.length > 0 && <p class="note">The study's text gives it its own {listed(otherKeys)}.</p>}
      {others.map(({ field }) => (
        <p class="mistake" tabIndex={-1}>
          {(field?.path.slice(2).join('.') || name) + field?.says}
        </p>
      ))}
    </li>
  );
}
