import { useState } from 'preact/hooks';
import { listed } from '../../../common/index.js';
import type { UnderstoodPrices } from '../../shared/messages.js';
import { exampleDraft, priceNamesOf } from '../state/draft.js';
import { bundledExample, type BundledExample } from '../state/embedded.js';
import { loadPrices, save } from '../state/files.js';
import { useSession } from './context.js';
import { Field } from './field.js';
import { DropZone, FileButton } from './file-button.js';
import { Folded } from './folded.js';
import { Problems, Warnings } from './messages.js';
import { QuestionField } from './question.js';
import { propertiesOf, schemaAt } from './schemas.js';

/** The keys of `data` that say where the prices are, or have a field elsewhere. */
const NOT_FOR_READING = ['file', 'symbols', 'prices', 'returns', 'dates', 'cache', 'membership', 'frequency'];
const MOST_ASSETS_NAMED = 40;

export function Prices() {
  const { session, draft, check, isChecking, questions, problems } = useSession();
  const names = priceNamesOf(draft);
  const given = draft.files.filter(({ file }) => names.includes(file.name)).map(({ file }) => file);
  const isEmpty = draft.text === '';
  const onFiles = (files: File[]) => loadPrices(session, files);
  const [example, setExample] = useState<BundledExample>();
  const loadExample = () => {
    if (draft.isOwn && !isEmpty && !confirm('Replace your study with the example?')) return;
    session.load(async () => {
      const bundled = await bundledExample();
      setExample(bundled);
      return exampleDraft(bundled.study, bundled.prices);
    });
  };
  const own = problems.filter(({ part }) => part === 'prices');
  return (
    <section aria-labelledby="prices-title">
      <h2 id="prices-title">Prices</h2>
      <DropZone isLarge={isEmpty} onFiles={onFiles}>
        <div>
          <p class="name">{given.length > 0 ? listed(given.map(({ name }) => name)) : 'Drop a file of prices here'}</p>
          {given.length === 0 && (
            <p class="note">CSV, Excel or Parquet, with dates and a column for each asset, or a file for each.</p>
          )}
        </div>
        <div class="buttons">
          <FileButton
            label={given.length > 0 ? 'Choose other prices' : 'Choose prices'}
            isMain={isEmpty}
            multiple
            onFiles={onFiles}
          />
          <button type="button" class="button" onClick={loadExample}>
            Try the example
          </button>
        </div>
      </DropZone>
      {example && given.includes(example.prices) && (
        <p class="note">
          {example.credit} The licence is at the foot of this page.{' '}
          <button type="button" class="link" onClick={() => save(example.prices.name, example.prices)}>
            Save these prices
          </button>
        </p>
      )}
      {isChecking && !check.prices && check.problems.length === 0 && <p class="note">Reading…</p>}
      <Problems problems={own} />
      <fieldset class="stack" disabled={!draft.isReadable}>
        {questions.map((question) => (
          <QuestionField key={question.key} question={question} />
        ))}
        {check.prices && <Understood {...check.prices} />}
        {given.length > 0 && <ReadingKeys key={given[0]} />}
      </fieldset>
    </section>
  );
}

function Understood({ facts, assets, detected, warnings }: UnderstoodPrices) {
  const more = assets.length - MOST_ASSETS_NAMED;
  return (
    <>
      <dl class="facts">
        {facts.map(([label, value]) => (
          <div>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <ul class="assets" aria-label="Assets">
        {assets.slice(0, MOST_ASSETS_NAMED).map((asset) => (
          <li>{asset}</li>
        ))}
        {more > 0 && <li>and {more} more</li>}
      </ul>
      <div class="note">
        {detected.map((line) => (
          <p>{line}</p>
        ))}
      </div>
      <Warnings warnings={warnings} />
    </>
  );
}

function ReadingKeys() {
  const { problemsAt } = useSession();
  const keys = Object.keys(propertiesOf(schemaAt(['data']))).filter((key) => !NOT_FOR_READING.includes(key));
  return (
    <Folded summary="Change how the file is read" isWanted={keys.some((key) => problemsAt(['data', key]).length > 0)}>
      <div class="fields">
        {keys.map((key) => (
          <Field key={key} path={['data', key]} />
        ))}
      </div>
    </Folded>
  );
}
