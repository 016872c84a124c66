import type { Vector } from '../../../math/index.js';

/**
 * A spectrum's ranks, in bands of equal weight within which the order does not matter. Of two neighbouring bands at
 * least one is a single rank, so the first crossing between them takes one pass to find.
 */
export interface Bands {
  /** Band b has the ranks from starts[b] up to starts[b + 1]. */
  readonly starts: Int32Array;
  /** Each rank's band. */
  readonly ofRank: Vector;
}

const known = new WeakMap<Vector, Bands>();

export function bandsOf(spectrum: Vector): Bands {
  let bands = known.get(spectrum);
  if (!bands) known.set(spectrum, (bands = findBands(spectrum)));
  return bands;
}

function findBands(spectrum: Vector): Bands {
  const starts = [0];
  for (let rank = 1; rank < spectrum.length; rank++) {
    if (spectrum[rank] === spectrum[rank - 1]) continue;
    const areBothWide = starts[starts.length - 1] < rank - 1 && spectrum[rank + 1] === spectrum[rank];
    if (areBothWide) starts.push(rank - 1);
    starts.push(rank);
  }
  starts.push(spectrum.length);
  const ofRank = new Float64Array(spectrum.length);
  for (let band = 0; band + 1 < starts.length; band++) ofRank.fill(band, starts[band], starts[band + 1]);
  return { starts: Int32Array.from(starts), ofRank };
}
