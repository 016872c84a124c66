// Files on their way into the page, and out of it.
import { ProblemsFound } from '../../shared/messages.js';
import { withFurtherFiles, withPrices, withStudy, priceNamesOf } from './draft.js';
import { catalogue } from './embedded.js';
import type { Session } from './session.js';

/** As for the command. */
const MOST_STUDY_BYTES = 2 ** 20;

const isStudy = ({ name }: File) => /\.ya?ml$/i.test(name);

async function textOf(file: File): Promise<string> {
  const refusal = (problem: string) => new ProblemsFound([{ part: 'study', message: `${file.name} ${problem}` }]);
  if (file.size > MOST_STUDY_BYTES)
    throw refusal('is too large for a study: the limit is 1 MB. Check that it is the right file.');
  const bytes = await file.arrayBuffer().catch(() => Promise.reject(refusal('cannot be read. Choose it again.')));
  const encoding = { 0xfffe: 'utf-16le', 0xfeff: 'utf-16be' }[
    bytes.byteLength > 1 ? new DataView(bytes).getUint16(0) : 0
  ];
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n');
  } catch {
    throw refusal('is not text in UTF-8. Choose a .yaml or .json file that is saved in that encoding.');
  }
}

export const loadStudy = (session: Session, file: File): void =>
  session.load(async (draft) => withStudy(draft, file.name.replace(/\.json$/i, '.yaml'), await textOf(file)));

/** A study may come together with the files that it names. */
export function loadPrices(session: Session, files: readonly File[]): void {
  const [study, tables] = [files.find(isStudy), files.filter((file) => !isStudy(file))];
  if (study) loadStudy(session, study);
  if (tables.length === 0) return;
  session.load((draft) => {
    const isComplement = study && tables.some(({ name }) => priceNamesOf(draft).includes(name));
    return isComplement ? withFurtherFiles(draft, tables) : withPrices(draft, tables, catalogue.usualStrategies);
  });
}

export function save(name: string, contents: Blob): void {
  const href = URL.createObjectURL(contents);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const stemOf = (title: string): string =>
  (title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['tailwalk']).join('-').slice(0, 60);
