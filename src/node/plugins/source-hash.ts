import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { hashOf } from '../../common/index.js';

const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*(['"])([^'"\n]+)\1/g;
const PROVIDED = ['tailwalk', 'zod'];

/** Ways to read the clock, the machine or chance, or to load code that the search for imports would miss. */
const OUTSIDE_WORLD =
  /\b(process|fetch|global|globalThis|crypto|performance|eval|Function|Intl|WebSocket|Date|createRequire|jitiImport)\b|\bMath\s*(\.\s*random|\[|[,;)\n])|\bimport\s*\.\s*meta|\b(import|require)\s*\((?!\s*(['"])[^'"\n]+\4\s*\))/;

/**
 * A hash of a plugin's file and of the files that it imports, wherever they lie. The plugin is repeatable if
 * nothing in them, not even a comment, suggests that anything else could change its answers.
 */
export function hashSource(
  entry: string,
  resolve: (specifier: string, from: string) => readonly string[],
): { readonly hash: string; readonly isRepeatable: boolean } {
  const files = new Set([entry]);
  const texts: string[] = [];
  let isRepeatable = true;
  for (const file of files) {
    const text = readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
    texts.push(text);
    if (extname(file) === '.json') continue;
    if (OUTSIDE_WORLD.test(text)) isRepeatable = false;
    for (const [, , specifier] of text.matchAll(SPECIFIER)) {
      const imported = /^\.{0,2}\//.test(specifier) ? resolve(specifier, file) : [];
      for (const one of imported) files.add(one);
      if (imported.length === 0 && !PROVIDED.includes(specifier)) isRepeatable = false;
    }
  }
  return { hash: hashOf(texts), isRepeatable };
}
