// The studies on which the two builds are timed.
import type { Study } from '../../src/study/index.js';
import { FIFTEEN, sweepOf } from '../studies.js';

export interface Race {
  readonly work: string;
  /** How many times quicker we should be. */
  readonly target: number;
  /** How often each build runs it. Left out: once, as it takes the baseline a minute or more. */
  readonly rounds?: number;
  /** `synthetic` gives so many days of 431 assets' returns. */
  study(synthetic: (days: number) => { file: string; kind: 'returns' }): Study;
}

const FOUR = ['cvar', 'wang', 'proportional-hazard', 'lookback'];

export const RACES: Record<string, Race> = {
  one: {
    work: 'One CVaR strategy: 20 assets, 421 weekly windows of 100',
    target: 2.5,
    rounds: 9,
    study: () => ({ ...FIFTEEN, strategies: ['cvar'] }),
  },
  fifteen: { work: 'The 15-strategy study', target: 3, rounds: 5, study: () => FIFTEEN },
  wide: {
    work: 'CVaR and three distortions: 431 assets, 400 weekly windows of 100',
    target: 3,
    study: (synthetic) => ({ ...FIFTEEN, data: { ...synthetic(2500), frequency: 'weekly' }, strategies: FOUR }),
  },
  long: {
    work: 'The same four: 20 assets, daily windows of 1,000',
    target: 2,
    study: () => ({ ...FIFTEEN, data: { ...FIFTEEN.data, frequency: 'daily' }, window: 1000, strategies: FOUR }),
  },
  lever: {
    work: 'CVaR and Wang, 130/30: 431 assets, 60 daily windows of 250',
    target: 5,
    study: (synthetic) => ({
      data: synthetic(310),
      window: 250,
      constraints: { minWeight: -0.2, maxWeight: 0.2, maxLeverage: 1.6 },
      strategies: ['cvar', 'wang'],
    }),
  },
  box: {
    work: 'CVaR, MAD and CDaR, weights within ±0.05: 431 assets, 2 windows of 500',
    target: 30,
    study: (synthetic) => ({
      data: synthetic(502),
      window: 500,
      constraints: { minWeight: -0.05, maxWeight: 0.05 },
      strategies: ['cvar', 'mad', 'cdar'],
    }),
  },
  cells: { work: '200 CVaR cells', target: 3, study: () => sweepOf('cvar', 'confidence', 200) },
};
