// The study that is being put together, and what each of the user's actions does to it.
import { fileName } from '../../../common/index.js';
import type { GivenFile, KeyPath, StudyInput, SuitedKey } from '../../shared/messages.js';
import { contentsOf, edited, valueAt, type StudyEdit } from './study-text.js';

export interface Draft extends StudyInput {
  /** Of the last text that could be read. */
  readonly contents: object;
  readonly isReadable: boolean;
  readonly suitedKeys: readonly SuitedKey[];
  /** Whether the user wrote or changed more than `data`. If not, other prices get a new study. */
  readonly isOwn: boolean;
  /** Where it began as the bundled example: the title that it had then. */
  readonly exampleTitle?: unknown;
}

export const SUITED_PATHS: Readonly<Record<SuitedKey, KeyPath>> = {
  frequency: ['data', 'frequency'],
  window: ['window', 'length'],
};

export const EMPTY_DRAFT: Draft = {
  name: 'study.yaml',
  text: '',
  files: [],
  contents: {},
  isReadable: true,
  suitedKeys: [],
  isOwn: false,
};

let lastFileId = 0;

/** The names of the files that the study takes its prices from. */
export const priceNamesOf = ({ contents }: Draft): string[] =>
  [valueAt(contents, ['data', 'file'])].flat().flatMap((path) => (typeof path === 'string' ? fileName(path) : []));

/** Equal for two drafts that give the same results. */
export const signatureOf = ({ contents, isReadable, files }: Draft): string =>
  JSON.stringify([isReadable && contents, files.map(({ id }) => id)]);

function rewritten(draft: Draft, text: string): Draft {
  const contents = contentsOf(text);
  return { ...draft, text, contents: contents ?? draft.contents, isReadable: contents !== undefined };
}

/** An edit that the user did not make. */
export const adjusted = (draft: Draft, edits: readonly StudyEdit[]): Draft =>
  edits.length > 0 && draft.isReadable ? rewritten(draft, edited(draft.text, edits)) : draft;

export function withText(draft: Draft, text: string): Draft {
  const next = rewritten(draft, text);
  const isKept = (path: KeyPath) => valueAt(next.contents, path) === valueAt(draft.contents, path);
  return { ...next, suitedKeys: draft.suitedKeys.filter((key) => isKept(SUITED_PATHS[key])), isOwn: true };
}

export const withEdits = (draft: Draft, edits: readonly StudyEdit[]): Draft => ({
  ...withText(draft, edited(draft.text, edits)),
  isOwn: draft.isOwn || edits.some(([[section]]) => section !== 'data'),
});

export const withStudy = ({ files }: Draft, name: string, text: string): Draft =>
  rewritten({ ...EMPTY_DRAFT, name, files, isOwn: true }, text);

export function exampleDraft(study: string, prices: File): Draft {
  const draft = rewritten(EMPTY_DRAFT, study);
  return withFiles({ ...draft, exampleTitle: valueAt(draft.contents, ['title']) }, [prices]);
}

/** Without the example's title, its credit and its frontier, which belong to its own prices. */
function withoutExample({ exampleTitle, ...draft }: Draft, title: string): Draft {
  if (exampleTitle === undefined) return draft;
  const credit = `# ${priceNamesOf(draft)[0]}:`;
  const lines = draft.text.split('\n').filter((line) => !line.startsWith(credit));
  const retitled: StudyEdit[] = valueAt(draft.contents, ['title']) === exampleTitle ? [[['title'], title]] : [];
  return adjusted(rewritten(draft, lines.join('\n')), [...retitled, [['frontiers'], undefined]]);
}

function withFiles(draft: Draft, files: readonly File[]): Draft {
  const others = draft.files.filter(({ file }) => !files.some(({ name }) => name === file.name));
  return { ...draft, files: [...others, ...files.map((file): GivenFile => ({ id: ++lastFileId, file }))] };
}

/** The study of `tailwalk run FILE`, unless the user has one of their own, which is pointed at these files. */
export function withPrices(draft: Draft, files: readonly File[], usualStrategies: readonly string[]): Draft {
  const [names, before] = [files.map(({ name }) => name), priceNamesOf(draft)];
  const isWaiting = before.some((name) => !draft.files.some(({ file }) => file.name === name));
  const areNewCopies =
    before.every((name) => names.includes(name)) && names.every((name) => isNamedIn(draft.contents, name));
  if (before.some((name) => names.includes(name)) && (isWaiting || areNewCopies)) return withFurtherFiles(draft, files);
  const further = draft.files.filter(({ file }) => !before.includes(file.name));
  const file = names.length > 1 ? names : names[0];
  const title = names.length > 1 ? `${names[0]} and ${names.length - 1} more` : names[0];
  if (!draft.isOwn || draft.text.trim() === '') {
    const usual = adjusted({ ...EMPTY_DRAFT, files: further, suitedKeys: ['frequency', 'window'] }, [
      [['title'], title],
      [['data'], { file }],
      [['strategies'], usualStrategies],
    ]);
    return withFiles(usual, files);
  }
  const edits = dataEdits(draft, file, further.length < draft.files.length);
  if (before.some((name) => String(valueAt(draft.contents, ['title'])).startsWith(name)))
    edits.push([['title'], title]);
  return withFiles(adjusted({ ...withoutExample(draft, title), files: further }, edits), files);
}

/** How earlier prices were read says nothing of the new ones, but the choice of dates and assets holds. A study that still waits for prices keeps all its keys. */
function dataEdits({ contents, suitedKeys }: Draft, file: string | string[], hadPrices: boolean): StudyEdit[] {
  const frequency = suitedKeys.includes('frequency') ? undefined : valueAt(contents, SUITED_PATHS.frequency);
  const choices = ['from', 'to', 'assets', 'membership'].map((key) => [key, valueAt(contents, ['data', key])] as const);
  if (hadPrices) return [[['data'], { file, frequency, ...Object.fromEntries(choices) }]];
  const sources = ['symbols', 'cache', 'prices', 'returns', 'dates'];
  return [[['data', 'file'], file], ...sources.map((key): StudyEdit => [['data', key], undefined])];
}

const isNamedIn = (part: unknown, name: string): boolean =>
  typeof part === 'string'
    ? fileName(part) === name
    : typeof part === 'object' && part !== null && Object.values(part).some((inner) => isNamedIn(inner, name));

/** The names of the series that are read from this file alone. */
export const seriesFrom = ({ contents }: Draft, name: string): string[] =>
  Object.keys(valueAt(contents, ['series']) ?? {}).filter((key) => {
    const path = valueAt(contents, ['series', key, 'file']);
    return typeof path === 'string' && fileName(path) === name;
  });

/** A file that the study does not name yet becomes a series, called after the file. */
export function withFurtherFiles(draft: Draft, files: readonly File[]): Draft {
  const named = files.reduce((current, { name }) => {
    if (isNamedIn(current.contents, name)) return current;
    const stem = name.replace(/(?<=.)\..*/, '');
    const series = valueAt(current.contents, ['series', stem]) === undefined ? stem : name;
    return { ...adjusted(current, [[['series', series], name]]), isOwn: true };
  }, draft);
  return withFiles(named, files);
}

export function withoutFile(draft: Draft, name: string): Draft {
  const edits = seriesFrom(draft, name).map((key): StudyEdit => [['series', key], undefined]);
  return { ...adjusted(draft, edits), files: draft.files.filter(({ file }) => file.name !== name) };
}
