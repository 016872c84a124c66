import { listed } from '../../../common/index.js';
import { priceNamesOf, seriesFrom, withFurtherFiles, withoutFile, withText } from '../state/draft.js';
import { loadStudy, save } from '../state/files.js';
import { useSession } from './context.js';
import { DropZone, FileButton } from './file-button.js';
import { Problems } from './messages.js';

const [FEWEST_ROWS, MOST_ROWS] = [13, 22];

/** The study as YAML, and the further files that it may name. */
export function StudyPanel() {
  const { session, draft, problems } = useSession();
  const own = problems.filter(({ part }) => part === 'study');
  return (
    <section class="study" aria-labelledby="study-title">
      <div class="heading">
        <h2 id="study-title">The study as text</h2>
        <div class="buttons">
          <FileButton label="Load study" accept=".yaml,.yml,.json" onFiles={([file]) => loadStudy(session, file)} />
          <button
            type="button"
            class="button"
            disabled={draft.text === ''}
            onClick={() => save(draft.name, new Blob([draft.text], { type: 'application/yaml' }))}
          >
            Save study
          </button>
        </div>
      </div>
      <textarea
        aria-label="Study in YAML"
        aria-describedby="study-problems"
        aria-invalid={own.length > 0}
        rows={draft.text ? Math.max(FEWEST_ROWS, Math.min(MOST_ROWS, draft.text.split('\n').length + 3)) : 6}
        autocapitalize="off"
        spellcheck={false}
        placeholder="Your study appears here when you choose prices. You can also load one, or type it."
        value={draft.text}
        onInput={({ currentTarget: { value } }) => session.change((current) => withText(current, value))}
      />
      <Problems id="study-problems" problems={own} />
      <p class="note">
        The text and the form change together, and the text can hold settings that the form lacks. Saved beside its
        files, it runs with <code>tailwalk run {draft.name}</code>.
      </p>
      {draft.text && <FurtherFiles />}
    </section>
  );
}

function FurtherFiles() {
  const { session, draft, problems } = useSession();
  const prices = priceNamesOf(draft);
  const names = draft.files.map(({ file }) => file.name).filter((name) => !prices.includes(name));
  const onFiles = (files: File[]) => session.load((current) => withFurtherFiles(current, files));
  return (
    <>
      <DropZone onFiles={onFiles}>
        <div>
          <h3>Further files</h3>
          <p class="note">Each becomes a series, such as your own weights or scores.</p>
        </div>
        <FileButton label="Add files" multiple onFiles={onFiles} />
      </DropZone>
      <ul class="further">
        {names.map((name) => (
          <li key={name}>
            <p>
              {name}{' '}
              {seriesFrom(draft, name).length > 0 && (
                <span class="note">is the series {listed(seriesFrom(draft, name))}</span>
              )}
            </p>
            <button
              type="button"
              class="quiet"
              aria-label={`Remove ${name}`}
              onClick={() => session.load((current) => withoutFile(current, name))}
            >
              Remove
            </button>
          </li>
        ))}
      </ul>
      <Problems problems={problems.filter(({ part }) => part === 'files')} />
    </>
  );
}
