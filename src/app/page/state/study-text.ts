// The study's text is the one record of the form. A field reads its key there, and an edit changes that key alone.
import { isAlias, isCollection, isMap, isScalar, isSeq, parseDocument, stringify, visit, type Document } from 'yaml';
import type { KeyPath } from '../../shared/messages.js';

/** A key and its new value. `undefined` removes it. */
export type StudyEdit = readonly [path: KeyPath, value: unknown];

/** What may be written as the value of its main key alone, as in `window: 100`. */
const MAIN_KEYS: readonly (readonly [RegExp, string])[] = [
  [/^(data|series\/.*)$/, 'file'],
  [/^window$/, 'length'],
  [/^rebalance$/, 'every'],
  [/^strategies\/\d+$/, 'use'],
];
const READING = { merge: true, logLevel: 'silent' } as const;
const WRITING = { lineWidth: 0 } as const;

export const mainKeyOf = (path: KeyPath): string | undefined =>
  MAIN_KEYS.find(([pattern]) => pattern.test(path.join('/')))?.[1];

const isObject = (value: unknown): value is Record<string | number, unknown> =>
  typeof value === 'object' && value !== null;

/** Undefined unless the text is a mapping in sound YAML. The worker says what is wrong with it. */
export function contentsOf(text: string): object | undefined {
  try {
    const document = parseDocument(text, READING);
    if (document.errors.length > 0 || !(document.contents === null || isMap(document.contents))) return undefined;
    // By way of JSON, which refuses an alias inside its own anchor.
    return JSON.parse(JSON.stringify(document.toJS() ?? {})) as object;
  } catch {
    return undefined;
  }
}

export const valueAt = (contents: unknown, path: KeyPath): unknown =>
  path.reduce<unknown>((part, key, depth) => {
    if (isObject(part)) return part[key];
    return key === mainKeyOf(path.slice(0, depth)) ? part : undefined;
  }, contents) ?? undefined;

/** The text with these keys changed. Its other keys and its comments stay. */
export function edited(text: string, edits: readonly StudyEdit[]): string {
  const document: Document = parseDocument(text, READING);
  document.contents ??= document.createNode({});
  for (const [path, value] of edits) {
    const isNew = !document.has(path[0]);
    if (value === undefined) remove(document, path);
    else set(document, path, value);
    if (isNew && value !== undefined) moveAboveStrategies(document);
  }
  return document.toString(WRITING);
}

/** A new setting goes above the list of strategies, where it is seen. */
function moveAboveStrategies({ contents }: Document): void {
  if (!isMap(contents)) return;
  const at = contents.items.findIndex(({ key }) => String(key) === 'strategies');
  if (at >= 0) contents.items.splice(at, 0, ...contents.items.splice(-1));
}

/** An alias becomes a copy, so that an edit below it leaves its anchor as it is. */
function ownNode(document: Document, path: KeyPath): unknown {
  const node = document.getIn(path, true);
  if (!isAlias(node)) return node;
  document.setIn(path, document.createNode(node.toJS(document), { flow: true }));
  return document.getIn(path, true);
}

function set(document: Document, path: KeyPath, value: unknown): void {
  for (let depth = 1; depth < path.length; depth++) {
    const [parent, key] = [path.slice(0, depth), path[depth]];
    const node = ownNode(document, parent);
    if (isCollection(node)) continue;
    const mainKey = mainKeyOf(parent);
    if (key === mainKey && depth === path.length - 1 && !isObject(value)) return set(document, parent, value);
    const short = isScalar(node) ? node : undefined;
    const contents =
      typeof key === 'number' ? [] : mainKey && short && short.value !== null ? { [mainKey]: short.value } : {};
    const expanded = document.createNode(contents, { flow: typeof key !== 'number' });
    document.setIn(parent, Object.assign(expanded, { comment: short?.comment, commentBefore: short?.commentBefore }));
  }
  const old = document.getIn(path, true);
  const node = document.createNode(value, { flow: path.length > 1 });
  if (isScalar(old) || isCollection(old))
    Object.assign(node, { comment: old.comment, commentBefore: old.commentBefore, anchor: old.anchor });
  document.setIn(path, node);
}

function remove(document: Document, path: KeyPath): void {
  const parentPath = path.slice(0, -1);
  for (let depth = 1; depth < path.length; depth++) ownNode(document, path.slice(0, depth));
  const parent = parentPath.length > 0 ? document.getIn(parentPath, true) : document.contents;
  if (!isCollection(parent)) {
    if (parent !== undefined && path.at(-1) === mainKeyOf(parentPath)) remove(document, parentPath);
    return;
  }
  parent.delete(path.at(-1));
  const isBare = parent.items.length === 0 && !parent.comment && !parent.commentBefore && !parent.anchor;
  if (isBare && parentPath.length > 0 && !isSeq(parent)) remove(document, parentPath);
}

/** A value as it is typed in a field. */
export const typed = (value: unknown): string =>
  isObject(value) ? stringify(value, { ...WRITING, collectionStyle: 'flow' }).trim() : String(value ?? '');

/** What is no value in YAML stays text, for the study's check to refuse in its own words. */
export function untyped(text: string): unknown {
  try {
    const document = parseDocument(text);
    // A ticker such as 0700 is no number.
    visit(document, { Scalar: (_, node) => void (/^0\d+$/.test(node.source ?? '') && (node.value = node.source)) });
    return document.errors.length > 0 ? text : ((document.toJS() as unknown) ?? text);
  } catch {
    return text;
  }
}
