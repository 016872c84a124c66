// What a command may be pointed at: a study file, a bare data file, or nothing.
import { basename, join, resolve } from 'node:path';
import { parse } from 'yaml';
import { InputError, messageOf } from '../common/index.js';
import { dataSchema, loadMarket, resolvePath } from '../data/index.js';
import {
  isMapping,
  isStudyFile,
  readStudyFile,
  StudyDocument,
  USUAL_WINDOW,
  validate,
  withValue,
} from '../study/index.js';
import { packageRoot } from './files/package.js';

const BUNDLED_STUDY = join(packageRoot, 'data', 'study.yaml');
const USUAL_STRATEGIES = ['equal-weight', 'min-variance', 'mean-variance', 'cvar', 'wang', 'risk-parity'];
/** Four years of days leave a weekly window of 100 and as many weeks to test on. */
const DAYS_FOR_WEEKLY = 1008;
const KEY_IN_CURE = /\b(?:[Ss]et|right|with) (kind|unit|dateFormat|decimal|encoding|column|sheet|table)\b(?:: (\w+))?/;

/** A section may be given as the value of its main key alone. */
const MAIN_KEYS = new Map([
  ['data', 'file'],
  ['window', 'length'],
  ['rebalance', 'every'],
]);

interface OpenedStudy {
  readonly document: StudyDocument;
  /** What was chosen for the user. */
  readonly notice?: string;
}

/** `overrides` are such as `costs.bps=10`, with values in YAML. */
export async function openStudy(
  source: string = BUNDLED_STUDY,
  overrides: readonly string[] = [],
): Promise<OpenedStudy> {
  return isStudyFile(source)
    ? { document: overridden(readStudyFile(source), overrides) }
    : openDataFile(source, overrides);
}

/** The usual strategies on a data file or folder. */
export async function openDataFile(source: string, overrides: readonly string[]): Promise<OpenedStudy> {
  const study = {
    title: basename(resolve(source)),
    data: { file: resolvePath('.', source) },
    strategies: USUAL_STRATEGIES,
  };
  const given = overridden(new StudyDocument(study, resolve('.')), overrides);
  const { frequency, window } = await suitingData(given);
  const suited = { ...study, data: { ...study.data, frequency }, window };
  const notice = `No study was given, so the returns are ${frequency} and the window is ${window}, unless --set changes that.`;
  return { document: overridden(new StudyDocument(suited, given.baseDir), overrides), notice };
}

/** A frequency and a window that leave about half of the data, or more, to test on. */
async function suitingData(document: StudyDocument): Promise<{ frequency: keyof typeof USUAL_WINDOW; window: number }> {
  const options = validate(dataSchema, (document.contents as { data: unknown }).data, (path) =>
    document.place(['data', ...path]),
  );
  const { market } = await loadMarket(options, document.baseDir).catch(withCommandLineCure);
  const isLong = market.frequency === 'daily' && !options.frequency && market.dates.length >= DAYS_FOR_WEEKLY;
  if (isLong) return { frequency: 'weekly', window: USUAL_WINDOW.weekly };
  const window = Math.max(2, Math.min(USUAL_WINDOW[market.frequency], Math.floor(market.dates.length / 2)));
  return { frequency: market.frequency, window };
}

/** A cure that names a key of the study's data is no help without a study, so it is repeated as a flag. */
export function withCommandLineCure(error: unknown): never {
  if (!(error instanceof InputError)) throw error;
  const [, key, value = '...'] = KEY_IN_CURE.exec(error.message) ?? [];
  if (!key) throw error;
  throw new InputError(error.code, `${error.message}\nOn the command line: --set data.${key}=${value}`);
}

export function overridden(document: StudyDocument, overrides: readonly string[]): StudyDocument {
  return overrides.reduce((current, override) => {
    const [, key, text] = /^([^=]+)=(.*)$/s.exec(override) ?? [];
    if (!key)
      throw new InputError('BAD_OPTIONS', `--set ${override} needs a key and a value, as in --set costs.bps=10.`);
    const keys = key.trim().split('.');
    const section = isMapping(current.contents) ? current.contents[keys[0]] : undefined;
    if (keys.length > 1 && Array.isArray(section)) {
      throw new InputError(
        'BAD_OPTIONS',
        `--set ${override} reaches into a list. Give the whole list, as in --set "${keys[0]}=[...]".`,
      );
    }
    const mainKey = ['string', 'number'].includes(typeof section) && MAIN_KEYS.get(keys[0]);
    const contents = mainKey ? withValue(current.contents, [keys[0], mainKey], section) : current.contents;
    return current.overriddenAt(keys, withValue(contents, keys, valueOf(text, override)));
  }, document);
}

function valueOf(text: string, override: string): unknown {
  try {
    return parse(text, { logLevel: 'error', prettyErrors: false });
  } catch (error) {
    throw new InputError('BAD_OPTIONS', `--set ${override}: ${messageOf(error)}. Write the value as in a study file.`);
  }
}
