import { InputError } from '../../common/index.js';
import { guessCodePage } from './code-page.js';

const SAMPLE_BYTES = 4096;

/** Bytes 0x80 to 0x9F. Some releases of Node decode this code page as Latin-1, and so lose the euro sign. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

const fromWindows1252 = (bytes: Uint8Array) =>
  new TextDecoder('windows-1252')
    .decode(bytes)
    .replace(/^ï»¿/, '')
    .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]);

function decodeAs(label: string, bytes: Uint8Array, fatal = false) {
  const decoder = new TextDecoder(label, { fatal });
  const { encoding } = decoder;
  return { text: encoding === 'windows-1252' ? fromWindows1252(bytes) : decoder.decode(bytes), encoding };
}

function decodeUnlabelled(bytes: Uint8Array) {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return decodeAs('utf-16le', bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return decodeAs('utf-16be', bytes);
  // Without a mark, UTF-16 shows in the zero byte beside each digit and Latin letter.
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zerosAt = (parity: number) => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zerosAt(1) > sample.length / 4) return decodeAs('utf-16le', bytes);
  if (zerosAt(0) > sample.length / 4) return decodeAs('utf-16be', bytes);
  try {
    return decodeAs('utf-8', bytes, true);
  } catch {
    return decodeAs(guessCodePage(bytes), bytes);
  }
}

/** A file's text, without its byte-order mark. A string has been decoded already, whatever `label` says. */
export function decode(file: Uint8Array | string, path: string, label?: string) {
  if (typeof file === 'string') return { text: file.replace(/^\ufeff/, ''), encoding: 'utf-8' };
  const decoded = label ? decodeAs(label, file) : decodeUnlabelled(file);
  if (!decoded.text.slice(0, SAMPLE_BYTES).includes('\0')) return decoded;
  throw new InputError('NOT_TEXT', `${path} is not a text file. Save it again as text, in UTF-8.`);
}
