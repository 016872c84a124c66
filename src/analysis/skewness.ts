import boyleDing from '../../strategies/boyle-ding.js';
import cvar from '../../strategies/cvar.js';
import mad from '../../strategies/mad.js';
import meanVarianceCvar from '../../strategies/mean-variance-cvar.js';
import minVariance from '../../strategies/min-variance.js';
import type { Strategy } from '../backtest/index.js';
import { variance } from '../terms/index.js';
import { weightsOf } from './context-factory.js';
import type { Portfolio } from './portfolio.js';
import { returnLevels, type FrontierSetup } from './return-levels.js';

/** The five models that Cox, Lin, Tian and Zuluaga (2007) compare. */
export const SKEWNESS_MODELS = {
  'min-variance': minVariance,
  'mean-variance-cvar': meanVarianceCvar,
  'boyle-ding': boyleDing,
  cvar,
  mad,
} satisfies Record<string, Strategy>;

export type SkewnessModel = keyof typeof SKEWNESS_MODELS;

/** Their CVaR limit lies this far below the CVaR of the mean-variance portfolio. */
const TIGHTEN = 0.05;

export interface SkewnessFrontier {
  readonly kind: 'skewness';
  readonly confidence: number;
  /** At each level of return, counted from 1, every model has the same mean. */
  readonly points: readonly (Portfolio & { readonly model: SkewnessModel; readonly level: number })[];
}

export function skewnessFrontier(setup: FrontierSetup, confidence: number, levels: number): SkewnessFrontier {
  const params: Partial<Record<SkewnessModel, object>> = {
    'mean-variance-cvar': { confidence, tighten: TIGHTEN },
    cvar: { confidence },
  };
  // At the highest return all models hold the same portfolio, so that level is left out.
  const targets = returnLevels(setup, [variance(setup.window)], levels + 1).slice(0, levels);
  const points = targets.flatMap((targetReturn, k) =>
    (Object.keys(SKEWNESS_MODELS) as SkewnessModel[]).map((model) => {
      const strategy: Strategy = SKEWNESS_MODELS[model];
      return { model, level: k + 1, ...setup.describe(weightsOf(strategy, setup.at({ targetReturn }), params[model])) };
    }),
  );
  return { kind: 'skewness', confidence, points };
}
