// JSON written straight as bytes. Making a string of each number would cost more than the rest of a date.

const [MINUS, POINT, ZERO] = [...'-.0'].map((character) => character.charCodeAt(0));
const encoder = new TextEncoder();

export const bytesOf = (text: string): Uint8Array => encoder.encode(text);

const NULL = bytesOf('null');
/** With 17 digits a number is nearer to its double than to any midpoint by a margin, so no sound reader misses it. */
const DIGITS = 17;
const SHORT_DECIMALS = 6;
const LONGEST_NUMBER = 48;

/** 10ᵏ = high + low exactly, up to k = 44. */
const HIGH = Float64Array.from({ length: 45 }, (_, k) => Number(`1e${k}`));
const LOW = HIGH.map((high, k) => Number(10n ** BigInt(k) - BigInt(high)));

/** What rounding took from `product`, which is a · b (Dekker, 1971). */
function productError(a: number, b: number, product: number): number {
  const spreadA = 134217729 * a;
  const highA = spreadA - (spreadA - a);
  const spreadB = 134217729 * b;
  const highB = spreadB - (spreadB - b);
  return highA * highB - product + highA * (b - highB) + (a - highA) * highB + (a - highA) * (b - highB);
}

export class JsonBytes {
  length = 0;
  #bytes = new Uint8Array(2 ** 16);

  /** What was written, which is then forgotten. */
  take(): Uint8Array {
    const taken = this.#bytes.slice(0, this.length);
    this.length = 0;
    return taken;
  }

  byte(code: number): void {
    this.#reserve(1)[this.length++] = code;
  }

  bytes(source: Uint8Array): void {
    const bytes = this.#reserve(source.length);
    const at = this.length;
    for (let i = 0; i < source.length; i++) bytes[at + i] = source[i];
    this.length += source.length;
  }

  /** With digits enough for SQLite, which may misread the shortest form by a bit. NaN is null. */
  number(value: number): void {
    const size = Math.abs(value);
    if (size === (size | 0)) return this.#decimal(value < 0, (size / 1e8) | 0, size % 1e8, 0);
    const decimals = DIGITS - 1 - Math.floor(Math.log10(size));
    if (!(decimals > 0 && decimals < HIGH.length)) return this.#unusual(value);
    const scaled = size * HIGH[decimals];
    const high = Math.floor(scaled / 1e8);
    const low = Math.round(scaled - high * 1e8 + (productError(size, HIGH[decimals], scaled) + size * LOW[decimals]));
    const carry = Math.floor(low / 1e8);
    this.#decimal(value < 0, high + carry, low - carry * 1e8, decimals);
  }

  /** The same, but a number such as 0.2 is written so. It is for text that `JSON.parse` reads back. */
  shortNumber(value: number): void {
    const size = Math.abs(value);
    const scaled = Math.round(size * HIGH[SHORT_DECIMALS]);
    if (scaled < 1e8 && scaled / HIGH[SHORT_DECIMALS] === size) this.#decimal(value < 0, 0, scaled, SHORT_DECIMALS);
    else this.number(value);
  }

  #unusual(value: number): void {
    if (Number.isNaN(value)) this.bytes(NULL);
    else this.bytes(bytesOf(value.toExponential(DIGITS - 1).replace('Infinity', '9e999')));
  }

  /** (high · 10⁸ + low) / 10^decimals, from its last digit to its first. */
  #decimal(isNegative: boolean, high: number, low: number, decimals: number): void {
    const bytes = this.#reserve(LONGEST_NUMBER);
    if (isNegative) bytes[this.length++] = MINUS;
    let digits = high >= 1e8 ? DIGITS : high > 0 ? 9 : 1;
    while (high > 0 ? high >= HIGH[digits - 8] : low >= HIGH[digits]) digits++;
    digits = Math.max(digits, decimals + 1);
    let end = this.length + digits + (decimals > 0 ? 1 : 0);
    for (let i = 0, at = end, rest = low | 0; i < digits; i++) {
      if (i === 8) rest = high | 0;
      if (i === decimals && i > 0) bytes[--at] = POINT;
      const tens = (rest / 10) | 0;
      bytes[--at] = ZERO + rest - 10 * tens;
      rest = tens;
    }
    if (decimals > 0) while (bytes[end - 1] === ZERO) end--;
    this.length = bytes[end - 1] === POINT ? end - 1 : end;
  }

  #reserve(count: number): Uint8Array {
    if (this.length + count > this.#bytes.length) {
      const larger = new Uint8Array(2 * (this.length + count));
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    return this.#bytes;
  }
}
