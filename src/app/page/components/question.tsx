import type { FormQuestion } from '../../shared/messages.js';
import type { StudyEdit } from '../state/study-text.js';
import { useSession } from './context.js';

export function QuestionField({ question: { key, text, answers, assumed } }: { question: FormQuestion }) {
  const { read, edit } = useSession();
  const valueOf = (name: string) =>
    name === key && assumed !== undefined ? (read(['data', name]) ?? assumed) : read(['data', name]);
  return (
    <fieldset class="question">
      <legend>{text}</legend>
      {answers.map(({ label, keys }) => (
        <label>
          <input
            type="radio"
            name={`question-${key}`}
            checked={Object.entries(keys).every(([name, value]) => valueOf(name) === value)}
            onChange={() => edit(...Object.entries(keys).map(([name, value]): StudyEdit => [['data', name], value]))}
          />
          {label}
        </label>
      ))}
    </fieldset>
  );
}
