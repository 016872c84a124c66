// JSON written straight as bytes. Making a string of each number would cost more than the rest of a date.
import type { Vector } from '../../math/index.js';

const [MINUS, POINT, ZERO] = [...'-.0'].map((character) => character.charCodeAt(0));
const encoder = new TextEncoder();

/** Text that is written again and again, as UTF-8 in words of four bytes. */
export interface Literal {
  readonly words: Int32Array;
  readonly length: number;
}

export function literalOf(text: string): Literal {
  const bytes = encoder.encode(text);
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  bytes.forEach((byte, i) => (words[i >> 2] |= byte << (8 * (i & 3))));
  return { words, length: bytes.length };
}

const NULL = literalOf('null');
/** With 17 digits a number is nearer to its double than to any midpoint by a margin, so no sound reader misses it. */
const DIGITS = 17;
const [SMALLEST, LARGEST] = [1e-27, 1e15];
const LONGEST_NUMBER = 48;

/** The characters of 0000 to 9999, the first in the lowest byte. */
const FOUR_DIGITS = new Uint32Array(10_000).fill(0x30303030);
for (let k = 1; k < FOUR_DIGITS.length; k++)
  FOUR_DIGITS[k] = (FOUR_DIGITS[(k / 10) | 0] >>> 8) | ((ZERO + (k % 10)) << 24);

/** 10ᵏ = high + low exactly, up to k = 44. */
const HIGH = Float64Array.from({ length: 45 }, (_, k) => Number(`1e${k}`));
const LOW = HIGH.map((high, k) => Number(10n ** BigInt(k) - BigInt(high)));
const INVERSE = HIGH.map((_, k) => Number(`1e-${k}`));

/** It cuts a number into two halves, whose products are exact (Dekker, 1971). */
const SPLITTER = 2 ** 27 + 1;

/** A number is given by its place in an array, since as an argument it would be copied to the heap. */
export class JsonBytes {
  length = 0;
  #bytes = new Uint8Array(0);
  #view = new DataView(this.#bytes.buffer);

  /** What was written, which is then forgotten. */
  take(): Uint8Array {
    const taken = this.#bytes.slice(0, this.length);
    this.length = 0;
    return taken;
  }

  byte(code: number): void {
    this.#reserve(1)[this.length++] = code;
  }

  literal({ words, length }: Literal): void {
    this.#reserve(4 * words.length);
    const view = this.#view;
    const at = this.length;
    for (let i = 0; i < words.length; i++) view.setInt32(at + 4 * i, words[i], true);
    this.length = at + length;
  }

  /** With digits enough for SQLite, which may misread the shortest form by a bit. NaN is null. */
  number(values: Vector, place: number): void {
    const value = values[place];
    const size = Math.abs(value);
    if (!(size >= SMALLEST && size < LARGEST)) return value === 0 ? this.byte(ZERO) : this.#unusual(value);
    let exponent = 0;
    if (size < 1) while (size < INVERSE[-exponent | 0]) exponent--;
    else while (size >= HIGH[exponent + 1]) exponent++;
    const power = DIGITS - 1 - exponent;
    const factor = HIGH[power];
    const scaled = size * factor;
    const a = SPLITTER * size - (SPLITTER * size - size);
    const b = SPLITTER * factor - (SPLITTER * factor - factor);
    const lost = a * b - scaled + a * (factor - b) + (size - a) * b + (size - a) * (factor - b) + size * LOW[power];
    const high = Math.floor(scaled * 1e-8);
    const low = Math.floor(scaled - high * 1e8 + (lost + 0.5));
    const carry = low < 0 ? -1 : low >= 1e8 ? 1 : 0;

    const bytes = this.#reserve(LONGEST_NUMBER);
    bytes[this.length] = MINUS;
    const start = this.length + +(value < 0);
    const first = start + 1 - Math.min(0, exponent);
    for (let at = start; at < first; at++) bytes[at] = ZERO;
    const leading = ((high + carry) / 1e8) | 0;
    bytes[first] = ZERO + leading;
    this.#eightDigits(first + 1, (high + carry - leading * 1e8) | 0);
    this.#eightDigits(first + 9, (low - carry * 1e8) | 0);
    // The whole part moves left, to make room for the point.
    for (let at = start; at <= start + exponent; at++) bytes[at] = bytes[at + 1];
    bytes[start + 1 + Math.max(0, exponent)] = POINT;
    this.#endBefore(first + DIGITS);
  }

  /** The same, but a fraction such as 0.2 is written so. It is for text that `JSON.parse` reads back. */
  shortNumber(values: Vector, place: number): void {
    const value = values[place];
    const scaled = Math.floor(Math.abs(value) * 1e8 + 0.5);
    if (!(scaled < 1e8 && scaled / 1e8 === Math.abs(value))) return this.number(values, place);
    const bytes = this.#reserve(LONGEST_NUMBER);
    if (value < 0) bytes[this.length++] = MINUS;
    bytes[this.length] = ZERO;
    bytes[this.length + 1] = POINT;
    this.#eightDigits(this.length + 2, scaled | 0);
    this.#endBefore(this.length + 10);
  }

  #unusual(value: number): void {
    if (Number.isNaN(value)) this.literal(NULL);
    else this.literal(literalOf(value.toExponential(DIGITS - 1).replace('Infinity', '9e999')));
  }

  #eightDigits(at: number, digits: number): void {
    const upper = (digits / 10_000) | 0;
    this.#view.setUint32(at, FOUR_DIGITS[upper], true);
    this.#view.setUint32(at + 4, FOUR_DIGITS[digits - 10_000 * upper], true);
  }

  /** Ends a number that has a point, without the zeros at its end. */
  #endBefore(end: number): void {
    const bytes = this.#bytes;
    while (bytes[end - 1] === ZERO) end--;
    this.length = bytes[end - 1] === POINT ? end - 1 : end;
  }

  #reserve(count: number): Uint8Array {
    if (this.length + count > this.#bytes.length) this.#grow(2 * (this.length + count));
    return this.#bytes;
  }

  #grow(size: number): void {
    const larger = new Uint8Array(size);
    larger.set(this.#bytes);
    this.#bytes = larger;
    this.#view = new DataView(larger.buffer);
  }
}
