// Quick ways to a good portfolio within `maxAssets` and `minPosition`. They prove nothing.
import type { Vector } from '../../math/index.js';
import type { Choices } from './choices.js';
import type { Search } from './search.js';

/** Each round drops this share of the holdings that are too many, or settles that of the ones that are too small. */
const SHARE = 0.3;

/** Drops the smallest holdings and solves again, until the limits are met or the best so far cannot be beaten. */
export function thinOut(search: Search, start: Choices, guess: Vector): void {
  for (let choices = start, x = guess; ;) {
    const answer = search.relax(choices, x);
    if (typeof answer === 'string' || !search.isBetter(answer.objective)) return;
    x = answer.weights;
    choices = nextChoices(choices, x);
  }
}

function nextChoices(choices: Choices, x: Vector): Choices {
  const held = choices.heldIn(x);
  const surplus = held.length - choices.placesLeft;
  const unheld = [...x.keys()].filter((j) => x[j] === 0);
  if (surplus > 0) return choices.without([...unheld, ...held.slice(-Math.ceil(SHARE * surplus))]);
  const small = choices.tooSmallIn(x);
  if (Math.abs(x[small[0]]) < choices.minPosition / 2)
    return choices.without([...unheld, ...small.slice(0, Math.ceil(SHARE * small.length))]);
  const largest = small[small.length - 1];
  return choices.without(unheld).holding(largest, Math.sign(x[largest]));
}

/** The same, from the holdings of x and the `added` assets alone. */
export function thinOutFrom(search: Search, x: Vector, added: readonly number[] = []): void {
  thinOut(search, search.root.without([...x.keys()].filter((j) => x[j] === 0 && !added.includes(j))), x);
}

/** Offers the best portfolio a few more assets at a time, the largest of `relaxed` first, for as long as that helps. */
export function swapIn(search: Search, relaxed: Vector, mostSolves: number): void {
  const order = [...relaxed.keys()].sort((a, b) => Math.abs(relaxed[b]) - Math.abs(relaxed[a]));
  const batch = Math.ceil((4 * order.length) / (mostSolves - search.solves));
  for (let next = 0, idle = 0; search.best && idle < order.length && search.solves < mostSolves; next += batch) {
    const { best } = search;
    const added = Array.from({ length: batch }, (_, k) => order[(next + k) % order.length]);
    if (added.some((j) => best.weights[j] === 0)) thinOutFrom(search, best.weights, added);
    idle = search.best === best ? idle + batch : 0;
  }
}
