import { InputError } from '../common/index.js';

/** A seeded stream of random numbers: xoshiro128** (Blackman and Vigna), the same on every machine. */
export class Random {
  readonly #state = new Int32Array(4);
  #spareNormal: number | undefined;

  /** Each distinct list of parts, such as a seed and a date, starts an unrelated stream. */
  constructor(...parts: readonly (number | string)[]) {
    const text = JSON.stringify(parts);
    for (let word = 0; word < 4; word++) {
      let hash = Math.imul(word + 1, 0x9e3779b9);
      for (let i = 0; i < text.length; i++) hash = avalanche(hash ^ text.charCodeAt(i)) + word;
      this.#state[word] = avalanche(hash) || 1;
    }
  }

  /** Uniform on the open interval (0, 1). */
  uniform(): number {
    const s = this.#state;
    const bits = Math.imul(rotate(Math.imul(s[1], 5), 7), 9) >>> 0;
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate(s[3], 11);
    return (bits + 0.5) / 2 ** 32;
  }

  /** Uniform on 0, 1, ..., count − 1. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    const spare = this.#spareNormal;
    if (spare !== undefined) {
      this.#spareNormal = undefined;
      return spare;
    }
    for (;;) {
      const u = 2 * this.uniform() - 1;
      const v = 2 * this.uniform() - 1;
      const radius = u * u + v * v;
      if (radius >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(radius)) / radius);
      this.#spareNormal = v * scale;
      return u * scale;
    }
  }

  /** `count` of the items, without replacement. */
  sample<Item>(items: readonly Item[], count: number): Item[] {
    if (count > items.length)
      throw new InputError('BAD_SAMPLE', `${count} items cannot be drawn from ${items.length}.`);
    const pool = [...items];
    for (let i = 0; i < count; i++) {
      const j = i + this.integer(pool.length - i);
      [pool[i], pool[j]] = [pool[j], pool[i]];
    }
    return pool.slice(0, count);
  }
}

const rotate = (bits: number, by: number): number => (bits << by) | (bits >>> (32 - by));

/** The finaliser of MurmurHash3. */
function avalanche(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}
