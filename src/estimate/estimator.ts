import { z } from 'zod';
import { paramsOfAll } from '../common/index.js';
import type { Vector } from '../math/index.js';
import { halfLifeSchema } from './estimators/ageing.js';
import * as all from './estimators/all.js';
import type { ForecastKind, WindowSample } from './estimators/definition.js';

export const ESTIMATORS = Object.values(all);

function namesOf<Kind extends ForecastKind>(kind: Kind) {
  type Name = Extract<(typeof ESTIMATORS)[number], { kind: Kind }>['name'];
  return z.enum(ESTIMATORS.filter((one) => one.kind === kind).map(({ name }) => name as Name)).optional();
}

export const estimatorSchema = z.strictObject({
  mean: namesOf('mean').describe('How expected returns are estimated. Left out: sample.'),
  covariance: namesOf('covariance').describe('How the covariance is estimated. Left out: sample.'),
  ...paramsOfAll(ESTIMATORS),
  scenarioHalfLife: halfLifeSchema.describe(
    'The periods in which the probability of a scenario halves, for CVaR and other distortions. Left out: all are equal.',
  ),
});

/** How a window's mean, covariance and scenario probabilities are estimated: a study's `estimator`. */
export type Estimator = z.output<typeof estimatorSchema>;

export function forecast(kind: ForecastKind, sample: WindowSample<Estimator>): Vector {
  const [chosen] = ESTIMATORS.filter((one) => one.kind === kind && one.name === (sample.params[kind] ?? 'sample'));
  return chosen.estimate(sample);
}

/** A parameter that is given, though none of those who have it chose an estimator that takes it. */
export function idleParam(chosen: readonly Estimator[]): { position: number; key: string; cure: string } | undefined {
  for (const key of Object.keys(paramsOfAll(ESTIMATORS)) as (keyof Estimator)[]) {
    const takers = ESTIMATORS.filter(({ params = {} }) => key in params);
    const given = chosen.filter((one) => one[key] !== undefined);
    if (given.length === 0 || given.some((one) => takers.some(({ kind, name }) => one[kind] === name))) continue;
    const either = (part: 'kind' | 'name') => [...new Set(takers.map((one) => one[part]))].reverse().join(' or ');
    const instead = key === 'halfLife' ? ', or use scenarioHalfLife to weight scenarios' : '';
    return { position: chosen.indexOf(given[0]), key, cure: `Set ${either('kind')} to ${either('name')}${instead}.` };
  }
  return undefined;
}
