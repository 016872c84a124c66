import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit, type Document, type YAMLError } from 'yaml';
import { InputError, messageOf } from '../../common/index.js';
import { readText, type Files } from '../../data/index.js';
import { StudyDocument, type Path } from './document.js';

const MOST_BYTES = 2 ** 20;
const MOST_LEVELS = 32;
const MOST_ALIASES = 100;

const CURES: Partial<Record<YAMLError['code'], string>> = {
  BAD_DQ_ESCAPE: 'Write a Windows path in single quotes, or with / for \\.',
  DUPLICATE_KEY: 'Keep one of the two.',
  TAB_AS_INDENT: 'Indent with spaces.',
  MULTIPLE_DOCS: 'Keep one study in a file.',
};

/** What comes with text that was pasted from a page or a chat, and makes the parser complain of something else. */
const PASTED: readonly (readonly [RegExp, string])[] = [
  [/^[ \t]*```/m, 'this is a Markdown fence. Remove the lines that start with ```.'],
  [/(?<=^|[ \t,{[])\/[/*]/m, 'JSON has no comments. Remove this one, or start it with #.'],
  [/(?<=^|[ :,-])[\u00a0\u2007\u202f]/m, 'this is a no-break space. Type an ordinary space in its place.'],
];

export const isStudyFile = (path: string): boolean => /\.(ya?ml|json)$/i.test(path);

/** Reads YAML, or JSON, which is a kind of YAML. The paths in it start at `beside`. */
export function readStudyFile(files: Files, file: string, beside = files): StudyDocument {
  const text = readText(files, files.locate(file), MOST_BYTES).replace(/\r\n?/g, '\n');
  const lines = new LineCounter();
  const tooDeep = new InputError(
    'TOO_LARGE',
    `${file} nests deeper than the limit of ${MOST_LEVELS} levels. Flatten it.`,
  );
  if (bracketDepth(text) > MOST_LEVELS) throw tooDeep;

  const document = parseDocument(text, { lineCounter: lines, merge: true, prettyErrors: false, logLevel: 'silent' });
  const fault = document.errors.at(0) ?? document.warnings.at(0);
  const refusal = (offset: number, problem: string) => {
    const { line, col } = lines.linePos(offset);
    const whole = text.split('\n')[line - 1];
    const excerpt = whole.slice(Math.max(0, col - 60), col + 60).trim();
    return new InputError('BAD_STUDY', `${file}, line ${line}, column ${col}: ${problem}\n  ${excerpt}`);
  };
  const pasted = (fault || hasGarbledKey(document)) && PASTED.find(([pattern]) => pattern.test(text));
  if (pasted) throw refusal(text.search(pasted[0]), pasted[1]);
  if (fault)
    throw refusal(
      fault.pos[0],
      `${fault.message}. ${CURES[fault.code] ?? 'Check the brackets, quotes and indentation there.'}`,
    );

  const contents = expand(document, file);
  if (nestsDeeper(contents, MOST_LEVELS)) throw tooDeep;
  const lineOf = (keys: Path) => lines.linePos(offsetOf(document.contents, keys) ?? -1).line;
  return new StudyDocument(contents, beside, file, lineOf);
}

/** YAML may take pasted text for part of a key. */
function hasGarbledKey(document: Document): boolean {
  let found = false;
  visit(document, {
    Pair(_, { key }) {
      found ||= isScalar(key) && key.type === 'PLAIN' && /^\/[/*]|(^|:)[\u00a0\u2007\u202f]/.test(String(key.value));
    },
  });
  return found;
}

function expand(document: Document, file: string): unknown {
  try {
    return document.toJS({ maxAliasCount: MOST_ALIASES });
  } catch (error) {
    const problem = /alias count/i.test(messageOf(error))
      ? `it uses too many aliases: the limit is ${MOST_ALIASES}. Write the values out, or set them once for the whole study.`
      : `${messageOf(error)}. Each alias needs an anchor above it.`;
    throw new InputError('BAD_STUDY', `${file}: ${problem}`);
  }
}

/** Measured before parsing, which slows down with depth. */
function bracketDepth(text: string): number {
  let depth = 0;
  let deepest = 0;
  for (const [mark] of text.matchAll(/"[^"\n]*"|#.*|[[\]{}]/g)) {
    if (mark === '[' || mark === '{') deepest = Math.max(deepest, ++depth);
    else if (mark === ']' || mark === '}') depth = Math.max(0, depth - 1);
  }
  return deepest;
}

const nestsDeeper = (value: unknown, levels: number): boolean =>
  typeof value === 'object' &&
  value !== null &&
  (levels === 0 || Object.values(value).some((part) => nestsDeeper(part, levels - 1)));

/** Where the longest part of the path that exists begins in the text. */
function offsetOf(node: unknown, [key, ...rest]: Path): number | undefined {
  const pair = isMap(node)
    ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
    : undefined;
  const item = isSeq(node) && typeof key === 'number' ? node.items[key] : undefined;
  const marker = pair?.key ?? item;
  return isNode(marker) ? (offsetOf(pair?.value ?? item, rest) ?? marker.range?.[0]) : undefined;
}
