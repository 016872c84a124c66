import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type Document, type YAMLError } from 'yaml';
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
  if (fault) {
    const { line, col } = lines.linePos(fault.pos[0]);
    const faulty = text.split('\n')[line - 1];
    const excerpt = faulty.slice(Math.max(0, col - 60), col + 60).trim();
    const cure = CURES[fault.code] ?? 'Check the brackets, quotes and indentation there.';
    throw new InputError('BAD_STUDY', `${file}, line ${line}, column ${col}: ${fault.message}. ${cure}\n  ${excerpt}`);
  }

  const contents = expand(document, file);
  if (nestsDeeper(contents, MOST_LEVELS)) throw tooDeep;
  const lineOf = (keys: Path) => lines.linePos(offsetOf(document.contents, keys) ?? -1).line;
  return new StudyDocument(contents, beside, file, lineOf);
}

function expand(document: Document, file: string): unknown {
  try {
    return document.toJS({ maxAliasCount: MOST_ALIASES });
  } catch (error) {
    const cure = `Each alias needs an anchor above it, and they may expand to at most ${MOST_ALIASES}.`;
    throw new InputError('BAD_STUDY', `${file}: ${messageOf(error)}. ${cure}`);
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
