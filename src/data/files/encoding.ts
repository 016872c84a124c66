import { isUtf8 } from 'node:buffer';
import { InputError } from '../../common/index.js';

const SAMPLE_BYTES = 4096;

/** Bytes 0x80 to 0x9F. Some releases of Node decode this code page as Latin-1, and so lose the euro sign. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function detectEncoding(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows in the zero byte beside each digit and Latin letter.
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zerosAt = (parity: number) => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zerosAt(1) > sample.length / 4) return 'utf-16le';
  if (zerosAt(0) > sample.length / 4) return 'utf-16be';
  if (isUtf8(bytes)) return 'utf-8';
  // One stray byte does not make a code page of text that is otherwise UTF-8.
  const foreign = bytes.toString('utf8', 0, 64 * SAMPLE_BYTES).match(/[^\p{ASCII}]/gu) ?? [];
  const invalid = foreign.filter((character) => character === '\ufffd').length;
  return invalid < foreign.length / 10 ? 'utf-8' : 'windows-1252';
}

export function isEncoding(label: string): boolean {
  try {
    return Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

export function decode(bytes: Buffer, path: string, label?: string): { text: string; encoding: string } {
  const decoder = new TextDecoder(label ?? detectEncoding(bytes));
  const text =
    decoder.encoding === 'windows-1252'
      ? bytes
          .toString('latin1')
          .replace(/^ï»¿/, '')
          .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80])
      : decoder.decode(bytes);
  if (text.slice(0, SAMPLE_BYTES).includes('\0')) {
    throw new InputError('NOT_TEXT', `${path} is not a text file. Save it again as text, in UTF-8.`);
  }
  return { text, encoding: decoder.encoding };
}
