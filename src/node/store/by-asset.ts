import { rowsOfZeros } from '../../math/index.js';

/** Turns one number for each asset into a JSON object without the zeros, such as {"KO":0.4,"XOM":0.6}, and back. */
export class ByAsset {
  readonly #keys: readonly string[];
  readonly #columns: ReadonlyMap<string, number>;

  constructor(assets: readonly string[]) {
    this.#keys = assets.map((asset) => `,${JSON.stringify(asset)}:`);
    this.#columns = new Map(assets.map((asset, j) => [asset, j]));
  }

  encode(values: ArrayLike<number>): string {
    let pairs = '';
    for (let j = 0; j < values.length; j++) if (values[j] !== 0) pairs += this.#keys[j] + values[j];
    return `{${pairs.slice(1)}}`;
  }

  decodeAll(texts: readonly string[]): Float64Array[] {
    const rows = rowsOfZeros(texts.length, this.#keys.length);
    for (const [i, text] of texts.entries()) {
      const byName = JSON.parse(text) as Record<string, number>;
      for (const asset in byName) rows[i][this.#columns.get(asset) as number] = byName[asset];
    }
    return rows;
  }
}
