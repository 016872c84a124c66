// Keys that are set on the command line.
import { parse } from 'yaml';
import { InputError, messageOf } from '../../common/index.js';
import { isMapping, type StudyDocument } from './document.js';

const KEY_IN_CURE =
  /\b(?:[Ss]et|right|with) (kind|unit|dateFormat|decimal|encoding|column|sheet|table|header|frequency)\b(?:: (\w+))?/;
/** A section may be given as the value of its main key alone. */
const MAIN_KEYS = new Map([
  ['data', 'file'],
  ['series', 'file'],
  ['window', 'length'],
  ['rebalance', 'every'],
]);

/** A cure that names a key of the study's data is no help without a study, so it is repeated as a flag. */
export function withCommandLineCure(error: unknown): never {
  if (!(error instanceof InputError)) throw error;
  const [, key, value = '...'] = KEY_IN_CURE.exec(error.message) ?? [];
  if (!key) throw error;
  throw new InputError(error.code, `${error.message}\nOn the command line: --set data.${key}=${value}`);
}

/** `overrides` are such as `costs.bps=10`, with values in YAML. */
export function overridden(document: StudyDocument, overrides: readonly string[]): StudyDocument {
  return overrides.reduce((current, override) => {
    const [, key, text] = /^([^=]+)=(.*)$/s.exec(override) ?? [];
    if (!key)
      throw new InputError('BAD_OPTIONS', `--set ${override} needs a key and a value, as in --set costs.bps=10.`);
    const keys = key.trim().split('.');
    const section = isMapping(current.contents) ? current.contents[keys[0]] : undefined;
    if (lacksItem(current.contents, keys)) {
      throw new InputError(
        'BAD_OPTIONS',
        `--set ${override} reaches into a list. Name one of its items by position from 0, or give the whole list, as in --set "${keys[0]}=[...]".`,
      );
    }
    const [place, short] =
      keys[0] === 'series' && isMapping(section) ? [keys.slice(0, 2), section[keys[1]]] : [[keys[0]], section];
    const mainKey = ['string', 'number'].includes(typeof short) && MAIN_KEYS.get(keys[0]);
    const contents = mainKey ? withValue(current.contents, [...place, mainKey], short) : current.contents;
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

/** The lists within rules, which are empty where they are left out. */
const LISTS = ['select', 'views', 'riskLimits'];

const isIndex = (key: string) => /^\d+$/.test(key);

/** Whether `target` goes into a list by a position that it does not have, or by a name. */
export function lacksItem(whole: unknown, [key, ...rest]: readonly string[]): boolean {
  if (key === undefined) return false;
  if (Array.isArray(whole)) return !(isIndex(key) && Number(key) < whole.length) || lacksItem(whole[Number(key)], rest);
  const inner = isMapping(whole) && Object.hasOwn(whole, key) ? whole[key] : undefined;
  return lacksItem(inner ?? (LISTS.includes(key) ? [] : undefined), rest);
}

/** A copy of `whole` with `value` at `target`. In a list, a key is a position from 0. */
export function withValue(whole: unknown, [key, ...rest]: readonly string[], value: unknown): unknown {
  if (key === undefined) return value;
  if (Array.isArray(whole) && isIndex(key))
    return whole.map((item: unknown, i) => (i === Number(key) ? withValue(item, rest, value) : item));
  const mapping = isMapping(whole) ? whole : {};
  return { ...mapping, [key]: withValue(Object.hasOwn(mapping, key) ? mapping[key] : undefined, rest, value) };
}
