import meanVarianceCvar from '../../strategies/mean-variance-cvar.js';
import { cvar, distortionRisk } from '../measures/index.js';
import { valueOf, variance } from '../terms/index.js';
import { weightsOf } from './context-factory.js';
import type { Portfolio } from './portfolio.js';
import { returnLevels, type FrontierSetup } from './return-levels.js';

const POSITIONS = [0, 0.25, 0.5, 0.75, 1];

interface SurfacePoint extends Portfolio {
  /** The level of return, counted from 1. */
  readonly level: number;
  /** From the mean-CVaR portfolio (0) to the mean-variance portfolio (1). */
  readonly position: number;
  readonly cvar: number;
}

export interface Surface {
  readonly kind: 'surface';
  readonly confidence: number;
  readonly points: readonly SurfacePoint[];
}

/** The efficient portfolios in mean, variance and CVaR: section 4.4 and appendix A of CARISMA's report CTR/51/06. */
export function meanVarianceCvarSurface(setup: FrontierSetup, confidence: number, levels: number): Surface {
  const tail = distortionRisk(setup.window, cvar(confidence));
  const points = returnLevels(setup, [variance(setup.window), tail], levels).flatMap((minReturn, k) =>
    POSITIONS.map((position) => {
      const weights = weightsOf(meanVarianceCvar, setup.at({ minReturn }), { confidence, position });
      return { level: k + 1, position, cvar: valueOf(tail, weights), ...setup.describe(weights) };
    }),
  );
  return { kind: 'surface', confidence, points };
}
