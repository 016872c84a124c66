// Reads the prices and plans the study, without running it.
import { formatCount, InputError, messageOf } from '../../common/index.js';
import { loadMarket, type LoadedMarket } from '../../data/index.js';
import { loadStudyMarket, readStudyData, usualTiming } from '../../study/index.js';
import type { InputProblem, StudyCheck, StudyInput, SuitedKey, UnderstoodPrices } from '../shared/messages.js';
import type { OpenedFiles } from './file-shelf.js';
import { openInput, planInput, type TracedDocument } from './open-study.js';
import { isOfFile, problemsOf } from './problems.js';
import { questionsOf } from './questions.js';

export async function checkInput(
  input: StudyInput,
  files: OpenedFiles,
  keys: readonly SuitedKey[],
): Promise<StudyCheck> {
  let document: TracedDocument | undefined;
  let found: StudyCheck = { questions: [], problems: [], warnings: [] };
  let part: InputProblem['part'] = 'study';
  try {
    document = openInput(input, files);
    const study = readStudyData(document);
    part = 'prices';
    if (keys.length > 0) {
      const options = keys.includes('frequency') ? { ...study.data, frequency: undefined } : study.data;
      const timing = usualTiming((await loadMarket(options, study.files)).market, options);
      found = { ...found, suited: Object.fromEntries(keys.map((key) => [key, timing[key]])) };
      // The page writes these into the study, and asks again.
      if (keys.includes('frequency') && timing.frequency !== study.data.frequency) return found;
    }
    const prices = understood(await loadStudyMarket(study, study.files));
    found = { ...found, prices, questions: questionsOf(files.questions, prices.warnings) };
    part = 'study';
    const { warnings } = await planInput(document, 'test');
    const messages = warnings.map(({ message }) => message);
    return { ...found, warnings: messages.filter((message) => !prices.warnings.includes(message)) };
  } catch (error) {
    if (part === 'prices') {
      const asked = (error instanceof InputError && error.questions) || [];
      found = { ...found, questions: questionsOf([...files.questions, ...asked], [messageOf(error)]) };
    }
    const names = input.files.map(({ file }) => file.name);
    return { ...found, problems: problemsOf(error, found.prices && isOfFile(error, names) ? 'files' : part, document) };
  }
}

function understood({ market, detected, warnings }: LoadedMarket): UnderstoodPrices {
  const { assets, dates, origin = dates[0], frequency } = market;
  return {
    facts: [
      ['Assets', formatCount(assets.length)],
      ['From', origin],
      ['To', dates[dates.length - 1]],
      ['Returns', `${formatCount(dates.length)} ${frequency}`],
    ],
    assets,
    detected,
    warnings: warnings.map(({ message }) => message),
  };
}
