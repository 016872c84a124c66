import type { Vector } from '../math/index.js';
import type { CheckedAnswer } from './methods/attempt.js';

const MOST_REMEMBERED = 64;

interface Memo {
  readonly weights: Vector;
  readonly multipliers: Vector;
}

/** The last answer to each kind of problem, from which the next one starts. */
export class Memory {
  private readonly memos = new Map<string, Memo & { readonly assets: readonly string[] }>();

  keep(kind: string, assets: readonly string[], { weights, proof }: CheckedAnswer): void {
    if (this.memos.size >= MOST_REMEMBERED) this.memos.clear();
    this.memos.set(kind, { assets, weights, multipliers: proof.multipliers });
  }

  /** Assets that are new since then get no weight. */
  recall(kind: string, assets: readonly string[]): Memo | undefined {
    const memo = this.memos.get(kind);
    if (!memo || memo.assets === assets) return memo;
    if (memo.assets.length === assets.length && memo.assets.every((name, j) => name === assets[j])) return memo;
    const byName = new Map(memo.assets.map((name, j) => [name, memo.weights[j]]));
    return { weights: Float64Array.from(assets, (name) => byName.get(name) ?? 0), multipliers: memo.multipliers };
  }
}
