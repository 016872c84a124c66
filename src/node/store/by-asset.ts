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

  /** Fills `values`, and returns it. */
  decode(text: string, values: Float64Array = new Float64Array(this.#keys.length)): Float64Array {
    const byName = JSON.parse(text) as Record<string, number>;
    values.fill(0);
    for (const asset in byName) values[this.#columns.get(asset) as number] = byName[asset];
    return values;
  }
}
