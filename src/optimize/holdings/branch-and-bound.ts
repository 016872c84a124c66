import { AllocationError, counted } from '../../common/index.js';
import type { Vector } from '../../math/index.js';
import type { Solved } from '../methods/solve-convex.js';
import type { HoldingLimits } from '../problem/limits.js';
import type { ConvexModel } from '../problem/model.js';
import { Choices } from './choices.js';
import { onlyThose, swapHoldings, thinOut } from './guesses.js';
import { perspectiveOf } from './perspective.js';
import { Search, type SolveModel } from './search.js';

/** Most searches end within this many solves. One that does not tries swaps, and then a stronger but slower bound. */
const PLAIN_SOLVES = 200;

/** Swaps take little time, since they hold few assets. */
const SWAP_SOLVES = 1000;

/**
 * With up to a dozen assets, more than the whole tree has. Beyond that, fewer as solves grow dearer and a proof less
 * likely: with the assets, and with those that are `held` without the limits.
 */
const defaultTreeNodes = (assets: number, held: number): number =>
  assets <= 12 ? 3 ** 13 : Math.max(10, (300_000 / assets) * Math.min(1, (30 / held) ** 2));

/** A node that is yet to be looked at, with the optimum of one that contains it. */
interface OpenNode {
  readonly choices: Choices;
  readonly outer: Solved;
}

/**
 * The best portfolio within `maxAssets` and `minPosition` (Land and Doig, 1960), given the optimum without them. Every
 * node's bound is a checked one, so the answer's `bound` holds for all portfolios even where the search stops short.
 */
export function branchAndBound(
  model: ConvexModel,
  limits: HoldingLimits,
  relaxed: Solved,
  earlier: readonly Vector[],
  solve: SolveModel,
): Solved {
  const { maxAssets, minPosition, maxNodes } = limits;
  const root = Choices.open(model, maxAssets, minPosition);
  if (root.admits(relaxed.weights) && root.undecidedIn(relaxed.weights) === undefined) return relaxed;
  const search = new Search(model, root, solve);
  for (const weights of earlier) thinOut(search, onlyThose(search, weights), weights);
  thinOut(search, root, relaxed.weights);

  const treeNodes = maxNodes ?? defaultTreeNodes(model.assets, root.heldIn(relaxed.weights).length);
  const plain = new Tree(search, relaxed);
  plain.explore(Math.min(PLAIN_SOLVES, treeNodes / 10));
  if (!plain.isDone) swapHoldings(search, maxNodes ? 0.9 * maxNodes : search.solves + SWAP_SOLVES);
  if (!plain.isDone && maxAssets) search.sharpen = perspectiveOf(model);
  const tree = search.sharpen ? new Tree(search, relaxed) : plain;
  tree.explore(maxNodes ? Math.max(maxNodes, search.solves + 1) : search.solves + treeNodes);
  const bound = Math.max(plain.bound, tree.bound);
  if (search.best) return { ...search.best, bound: Math.min(search.best.bound, bound) };
  const names = holdingLimitNames(limits).join(' and ');
  if (bound === Infinity)
    throw new AllocationError('INFEASIBLE', `No portfolio meets ${names} together with the other constraints.`);
  const cure = 'Loosen the constraints, or raise maxNodes.';
  throw new AllocationError(
    'UNSOLVED',
    `No portfolio within ${names} was found in ${counted(search.solves, 'node')}. ${cure}`,
  );
}

const holdingLimitNames = ({ maxAssets, minPosition }: HoldingLimits): string[] => [
  ...(maxAssets ? [`maxAssets ${maxAssets}`] : []),
  ...(minPosition ? [`minPosition ${minPosition}`] : []),
];

class Tree {
  /** In order of their bounds, with the lowest last. */
  private readonly open: OpenNode[];
  /** The lowest bound of the nodes that are closed. */
  private closedBound = Infinity;

  constructor(
    private readonly search: Search,
    relaxed: Solved,
  ) {
    this.open = [{ choices: search.root, outer: relaxed }];
  }

  get bound(): number {
    return Math.min(this.closedBound, this.open.at(-1)?.outer.bound ?? Infinity);
  }

  get isDone(): boolean {
    const last = this.open.at(-1);
    return !last || !this.search.mayImprove(last.outer.bound);
  }

  /** Takes the node with the lowest bound, or the newest until some portfolio is found. */
  explore(mostSolves: number): void {
    const { search } = this;
    while (!this.isDone && search.solves < mostSolves) {
      for (let node = this.open.pop(); node;) {
        const children = this.visit(node);
        node = search.best || search.solves >= mostSolves ? undefined : children.shift();
        for (const child of children.reverse()) this.add(child);
      }
    }
  }

  private visit({ choices, outer }: OpenNode): OpenNode[] {
    // Ruling in an asset that is held already mostly leaves the optimum as it was.
    const isSame =
      !this.search.sharpen && choices.admits(outer.weights) && choices.undecidedIn(outer.weights) !== undefined;
    const answer = isSame ? outer : this.search.relax(choices, outer.weights);
    if (answer === 'INFEASIBLE') return [];
    if (answer === 'UNSOLVED') return this.close(outer.bound);
    const asset = this.search.mayImprove(answer.bound) ? choices.undecidedIn(answer.weights) : undefined;
    if (asset === undefined) return this.close(answer.bound);
    return choices.split(asset).map((child) => ({ choices: child, outer: answer }));
  }

  private close(bound: number): OpenNode[] {
    this.closedBound = Math.min(this.closedBound, bound);
    return [];
  }

  private add(node: OpenNode): void {
    const { open } = this;
    let [low, high] = [0, open.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (open[middle].outer.bound >= node.outer.bound) low = middle + 1;
      else high = middle;
    }
    open.splice(low, 0, node);
  }
}
