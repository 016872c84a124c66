// From the core's errors to what the page shows, and where.
import { InputError, MachineError, messageOf, TailwalkError } from '../../common/index.js';
import type { InputProblem, KeyPath } from '../shared/messages.js';
import type { TracedDocument } from './open-study.js';

/** Advice that is of use only in a terminal, and what the page says in its place. */
const REWORDED: readonly (readonly [RegExp, string])[] = [
  [
    /(?<=If that is wrong, say where things are )with the keys.*\nor with the flags .*/,
    'under "Change how the file is read".',
  ],
  [/ On the command line that is, .*/, ''],
  [/"tailwalk strategies" lists them all\. Your own is given by its path, as in \S+/, 'The form lists them all.'],
];

/** `part` is where a problem goes if it names no key of the study. */
export function problemsOf(error: unknown, part: InputProblem['part'], document?: TracedDocument): InputProblem[] {
  const ours = MachineError.behind(error) ?? error;
  if (!(ours instanceof TailwalkError))
    return [{ part: 'run', message: `tailwalk failed unexpectedly: ${messageOf(error)}` }];
  const reworded = REWORDED.reduce((text, [advice, words]) => text.replace(advice, words), ours.message);
  // The form asks about these, where they are in the prices.
  const message = part === 'prices' ? reworded.replace(/(?<=settles it\. )Set .*/, 'Choose below.') : reworded;
  if (!(ours instanceof InputError)) return [{ part: 'run', message }];

  const problems: InputProblem[] = [];
  for (const line of message.split('\n')) {
    const field = document && fieldOf(line, document);
    const last = problems.at(-1);
    if (field) problems.push({ part: 'study', message: line, field });
    else if (last) problems[problems.length - 1] = { ...last, message: `${last.message}\n${line}` };
    else problems.push({ part, message: line });
  }
  return problems;
}

function fieldOf(line: string, { paths }: TracedDocument): InputProblem['field'] {
  for (const [place, path] of paths)
    if (line.startsWith(place) && /^[ :]/.test(line.slice(place.length)))
      return { path: path as KeyPath, says: line.slice(place.length) };
  return undefined;
}

/** Whether an error in planning is about one of the further files, which the prices have been read before. */
export const isOfFile = (error: unknown, names: readonly string[]): boolean =>
  error instanceof InputError &&
  (error.code === 'FILE_NOT_FOUND' || names.some((name) => error.message.includes(name)));
