// Breaking a heading or a name into lines. Widths are in ems.
import { widthOf } from './latex-text.js';

/** A heading makes room for any word up to this wide, such as a date. */
const LONG_WORD = 6;

/** Each with the space that follows it. */
const wordsOf = (text: string): string[] => text.split(/(?<= )/);
const piecesOf = (word: string): string[] => word.split(/(?<=[-=/_,:])(?! )/);

export const widest = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);

/** The least width that needs no break between two letters. */
export function narrowest(text: string): number {
  const words = wordsOf(text).map((word) => word.trim());
  return widest(words.flatMap((word) => (widthOf(word) > LONG_WORD ? piecesOf(word) : word)));
}

/** Breaks at spaces, or else at punctuation, or else anywhere. */
export function linesOf(text: string, width: number): string[] {
  const fits = (line: string) => widthOf(line.trimEnd()) <= width + 1e-9;
  if (fits(text)) return [text];
  const pieces = wordsOf(text)
    .flatMap((word) => (fits(word) ? word : piecesOf(word)))
    .flatMap((piece) => (fits(piece) ? piece : [...piece]));
  const lines = [''];
  for (const piece of pieces) {
    if (fits(lines[lines.length - 1] + piece)) lines[lines.length - 1] += piece;
    else lines.push(piece);
  }
  return lines.map((line) => line.trim());
}
