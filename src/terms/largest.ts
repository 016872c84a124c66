// Terms that are the largest of several values.
import { TailwalkError } from '../common/index.js';
import { addScaled, inner, zeros, type Vector } from '../math/index.js';
import type { Structure } from './loss-form.js';
import { LossMatrix } from './loss-matrix.js';
import { absoluteValue, demandLength, sizeOf, termOf, type Oracle, type Term } from './term.js';

/** max|xᵢ|, over this many weights. */
export function largestWeight(assets: number): Term {
  const oracle: Oracle = {
    structure: assets <= MOST_STRUCTURED ? signedWeights(assets) : undefined,
    evaluate(x, slope) {
      let top = 0;
      for (let j = 1; j < x.length; j++) if (Math.abs(x[j]) > Math.abs(x[top])) top = j;
      if (slope) slope.fill(0)[top] = Math.sign(x[top]);
      return Math.abs(x[top]);
    },
  };
  return termOf('largest weight', { kind: 'polyhedral', assets, size: 1, oracle: () => oracle });
}

/** Beyond this many weights, 2n rows of n would take too much memory. */
const MOST_STRUCTURED = 1000;
let lastStructure: Structure | undefined;

/** max|xᵢ| is the worst of 2n losses: each weight, with either sign. */
function signedWeights(assets: number): Structure {
  if (lastStructure?.matrix.assets === assets) return lastStructure;
  const returns = new Float64Array(2 * assets * assets);
  for (let j = 0; j < assets; j++) [returns[2 * j * assets + j], returns[(2 * j + 1) * assets + j]] = [1, -1];
  const shape = { kind: 'spectrum', weights: new Float64Array(2 * assets).fill(1, 0, 1) } as const;
  return (lastStructure = { matrix: new LossMatrix(returns, 2 * assets), form: { shape } });
}

/** The largest of several terms. It has kinks where they cross, so it is solved by cuts even where they are smooth. */
export function maxOf(...terms: readonly Term[]): Term {
  const assets = terms.flatMap(({ parts }) => parts).at(0)?.piece.assets;
  if (assets === undefined) throw new TailwalkError('BAD_PROBLEM', 'maxOf needs a term that depends on the weights.');
  for (const term of terms) demandLength(term, assets);
  const oracle = (): Oracle => {
    const tangents = terms.map((term) => tangentOf(term, assets));
    return {
      evaluate(x, slope) {
        const top = tangents.map((at) => at(x)).reduce((best, next) => (next.value > best.value ? next : best));
        slope?.set(top.slope);
        return top.value;
      },
    };
  };
  const name = `max(${terms.map(({ name }) => name).join(', ')})`;
  return termOf(name, { kind: 'polyhedral', assets, size: Math.max(...terms.map(sizeOf)), oracle });
}

/** A whole term's value and slope at x. The slope holds until the next call. */
function tangentOf({ constant, parts }: Term, assets: number) {
  const oracles = parts.map(({ piece }) => ('oracle' in piece ? piece.oracle() : undefined));
  const [slope, ofPiece] = [zeros(assets), zeros(assets)];
  return (x: Vector) => {
    let value = constant;
    slope.fill(0);
    parts.forEach(({ factor, piece }, k) => {
      if (piece.kind === 'linear') {
        value += factor * inner(piece.coefficients, x);
        ofPiece.set(piece.coefficients);
      } else if (piece.kind === 'absolute') {
        value += factor * absoluteValue(piece, x);
        for (let j = 0; j < assets; j++) ofPiece[j] = piece.scales[j] * Math.sign(x[j] - piece.centre[j]);
      } else value += factor * (oracles[k] as Oracle).evaluate(x, ofPiece);
      addScaled(slope, factor, ofPiece);
    });
    return { value, slope };
  };
}
