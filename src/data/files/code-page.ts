// Finds the encoding of text that is not sound UTF-8. Every word of the file votes, in the header and below it.
import { sum } from '../../math/index.js';
import { isKnownHeader } from '../source/fields.js';

const MOST_WORDS = 20_000;
const LONGEST_WORD = 200;
/** No second byte of a character is lower, and digits, separators and quotes all are. */
const FIRST_LETTER = 0x40;

/** Those that a known header can prove. The first wins a tie. */
const CODE_PAGES = ['windows-1252', 'shift_jis', 'gbk', 'euc-kr', 'big5', 'euc-jp', 'windows-1251', 'windows-1250'];

/** The two bytes of each script's common characters: kana, first-level kanji and hanzi, Hangul, and punctuation. */
const COMMON_PAIRS = {
  shift_jis: '[\\x81-\\x83\\x88-\\x98][\\x40-\\x7e\\x80-\\xfc]',
  'euc-kr': '[\\xa1-\\xa3\\xb0-\\xc8][\\xa1-\\xfe]',
  gbk: '[\\xa1-\\xa3\\xb0-\\xd7][\\xa1-\\xfe]',
};

/** The runs of letters that are not all ASCII, with a character for each byte, and how often each comes. */
function foreignWords(bytes: Uint8Array): Map<string, number> {
  const counts = new Map<string, number>();
  for (let at = 0, found = 0; at < bytes.length && found < MOST_WORDS; at++) {
    if (bytes[at] < 0x80) continue;
    let start = at;
    while (bytes[start - 1] >= FIRST_LETTER) start--;
    while (bytes[at] >= FIRST_LETTER) at++;
    const word = String.fromCharCode(...bytes.subarray(start, Math.min(at, start + LONGEST_WORD)));
    counts.set(word, (counts.get(word) ?? 0) + 1);
    found++;
  }
  return counts;
}

function decoded(words: readonly string[], label: string): string[] {
  const bytes = Uint8Array.from(words.join('\n'), (character) => character.charCodeAt(0));
  return new TextDecoder(label).decode(bytes).split('\n');
}

/** One stray byte does not make a code page of text that is otherwise UTF-8. */
function isMostlyUtf8(counts: ReadonlyMap<string, number>): boolean {
  const [words, times] = [decoded([...counts.keys()], 'utf-8'), [...counts.values()]];
  const tally = (pattern: RegExp) => sum(words.map((word, i) => times[i] * (word.match(pattern)?.length ?? 0)));
  return tally(/\ufffd/g) < tally(/[^\p{ASCII}]/gu) / 10;
}

/** The share of the foreign bytes that make common characters. One pair among Latin letters is an accent or a quote. */
function shareOfCommon(words: readonly string[], pair: string): number {
  const text = words.join('\n');
  if (!new RegExp(`(?:${pair}){2}`).test(text)) return 0;
  const runs = text.match(new RegExp(`(?:${pair}){2,}|(?<![A-Za-z])${pair}(?![A-Za-z])`, 'g')) ?? [];
  const foreign = (some: string) => some.replace(/\p{ASCII}/gu, '').length;
  return foreign(runs.join('')) / foreign(text);
}

/** Chinese read as Korean gives syllables at random. Real ones seldom begin with a doubled consonant or end in a rare one. */
function soundsKorean(words: readonly string[]): boolean {
  const syllables =
    decoded(words, 'euc-kr')
      .join('')
      .match(/[가-힣]/g) ?? [];
  const isUsual = (syllable: string) => /^[^ᄁᄄᄈᄊᄍ][^ᅤᅫᅰ][ᆨᆫᆯᆷᆸᆺᆼ]?$/u.test(syllable.normalize('NFD'));
  return syllables.filter(isUsual).length >= 0.85 * syllables.length;
}

export function guessCodePage(bytes: Uint8Array): string {
  const counts = foreignWords(bytes);
  if (isMostlyUtf8(counts)) return 'utf-8';
  const words = [...counts.keys()];
  const isKnown = (word: string) =>
    !word.includes('\ufffd') && /\p{L}(?<!\p{ASCII})/u.test(word) && isKnownHeader(word);
  const known = CODE_PAGES.map((label) => decoded(words.slice(0, 200), label).filter(isKnown).length);
  if (Math.max(...known) > 0) return CODE_PAGES[known.indexOf(Math.max(...known))];

  const shares = Object.entries(COMMON_PAIRS).map(([label, pair]) => ({ label, share: shareOfCommon(words, pair) }));
  const [best] = shares
    .filter(({ label, share }) => share >= 0.7 && (label !== 'euc-kr' || soundsKorean(words)))
    .sort((a, b) => b.share - a.share);
  return best?.label ?? CODE_PAGES[0];
}
