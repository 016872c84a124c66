import { useId, useState } from 'preact/hooks';
import type { KeyPath } from '../../shared/messages.js';
import type { FieldSchema } from '../state/embedded.js';
import { typed, untyped } from '../state/study-text.js';
import { useSession } from './context.js';
import { choicesOf, helpOf, labelOf, schemaAt, typesOf } from './schemas.js';

export interface FieldProps {
  readonly path: KeyPath;
  /** Default: that of the study's key. The label, the help and the choices come from it. */
  readonly schema?: FieldSchema;
  readonly label?: string;
  readonly help?: string;
  /** What an empty field means. */
  readonly fallback?: string;
  readonly choices?: readonly (readonly [value: unknown, label: string])[];
}

/** One key of the study. Emptying it removes the key, which then has its default. */
export function Field({ path, ...given }: FieldProps) {
  const { read, edit, problemsAt } = useSession();
  const id = useId();
  // What is being typed, such as "0.", may not be how its value is written.
  const [typing, setTyping] = useState<string>();
  const schema = given.schema ?? schemaAt(path);
  const { meaning, fallback: usual } = helpOf(schema);
  const { label = labelOf(String(path.at(-1))), help = meaning, fallback = typed(usual) } = given;
  const choices = given.choices ?? choicesOf(schema)?.map((value) => [value, nameOf(value)] as const);
  const text = typed(read(path));
  const problems = problemsAt(path);
  const shared = { id, 'aria-invalid': problems.length > 0, 'aria-describedby': `${id}-notes` };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {choices ? (
        <select
          {...shared}
          value={text}
          onChange={({ currentTarget }) =>
            edit([path, choices.find(([value]) => typed(value) === currentTarget.value)?.[0]])
          }
        >
          <option value="">{given.fallback ?? (fallback ? `Default (${fallback})` : 'Not set')}</option>
          {choices.map(([value, name]) => (
            <option value={typed(value)}>{name}</option>
          ))}
          {text && !choices.some(([value]) => typed(value) === text) && <option value={text}>{text}</option>}
        </select>
      ) : (
        <input
          {...shared}
          type="text"
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          value={typing ?? text}
          placeholder={fallback}
          onInput={({ currentTarget: { value } }) => {
            setTyping(value);
            edit([path, valueOf(value.trim(), typesOf(schema))]);
          }}
          onBlur={() => setTyping(undefined)}
        />
      )}
      <div id={`${id}-notes`}>
        {problems.map(({ field }) => (
          <p class="mistake">{label + field?.says}</p>
        ))}
        <p class="note">{help}</p>
      </div>
    </div>
  );
}

/** A list or a mapping may be typed without its brackets. */
function valueOf(entered: string, types: readonly string[]): unknown {
  if (entered === '') return undefined;
  if (types.every((type) => type === 'string')) return entered;
  if (types.includes('string') || /^[[{]/.test(entered)) return untyped(entered);
  return untyped(types.includes('array') ? `[${entered}]` : types.includes('object') ? `{${entered}}` : entered);
}

const nameOf = (value: unknown) => (typeof value === 'boolean' ? (value ? 'Yes' : 'No') : String(value));
