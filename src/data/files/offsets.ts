import { LIMITS } from '../source/limits.js';

/** A list of ascending integers that grows without boxing them. */
export class Offsets {
  values = new Int32Array(1024);
  length = 0;

  /** Where the last value is known in advance, the final length can be foreseen, which saves most of the copying. */
  constructor(private readonly lastValue = 0) {}

  push(value: number): void {
    if (this.length === this.values.length) this.grow(value);
    this.values[this.length++] = value;
  }

  private grow(value: number): void {
    const factor = Math.min(Math.max((1.1 * this.lastValue) / (value + 1), 1.5), 64);
    const grown = new Int32Array(Math.min(Math.ceil(factor * this.length), this.length + 2 * LIMITS.cells));
    grown.set(this.values);
    this.values = grown;
  }
}

/** Finds one character from ever later offsets, and searches no stretch of the text twice. */
export class Finder {
  private found = -1;

  constructor(
    private readonly text: string,
    private readonly character: string,
  ) {}

  /** The text's length where there is no more. */
  next(from: number): number {
    if (this.found < from) {
      const found = this.text.indexOf(this.character, from);
      this.found = found < 0 ? this.text.length : found;
    }
    return this.found;
  }
}
