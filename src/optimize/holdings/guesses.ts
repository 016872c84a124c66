// Quick ways to a good portfolio within `maxAssets` and `minPosition`. They prove nothing.
import type { Vector } from '../../math/index.js';
import type { Choices } from './choices.js';
import type { Search } from './search.js';

/** Each round drops this share of the holdings that are too many, or settles that of the ones that are too small. */
const SHARE = 0.3;
/** The ranks of the candidates to try in a holding's place. The later ones have their turn when the earlier all fail. */
const TRIES = [
  [0, 2],
  [2, 6],
  [6, 16],
];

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

/** The holdings of x and the `added` assets alone. */
export const onlyThose = ({ root }: Search, x: Vector, added: readonly number[] = []): Choices =>
  root.without([...x.keys()].filter((j) => x[j] === 0 && !added.includes(j)));

/** Takes each holding in turn out of the best portfolio and tries others in its place, for as long as that helps. */
export function swapHoldings(search: Search, mostSolves: number): void {
  for (let turn = 0, idle = 0; search.best && search.solves < mostSolves; turn++) {
    const { best } = search;
    const held = search.root.heldIn(best.weights).reverse();
    if (held.length === 0 || idle >= held.length * TRIES.length) return;
    const dropped = held[turn % held.length];
    const rest = best.weights.slice().fill(0, dropped, dropped + 1);
    const lacking = search.relax(onlyThose(search, rest), rest);
    const candidates = search.candidatesFor(typeof lacking === 'string' ? best : lacking).filter((j) => j !== dropped);
    const [from, to] = TRIES[Math.floor(idle / held.length)];
    for (const added of candidates.slice(from, to))
      if (search.solves < mostSolves) thinOut(search, onlyThose(search, rest, [added]), rest);
    // Several newcomers at once may push out several holdings, which no single swap would.
    const batch = search.candidatesFor(best).slice(0, 2 + (turn % (2 * held.length)));
    if (search.best === best) thinOut(search, onlyThose(search, best.weights, batch), best.weights);
    idle = search.best === best ? idle + 1 : 0;
  }
}
