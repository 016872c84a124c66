// Keys under which finished work is reused. Where anything unseen could change a result, there is no key.
import { hashOf } from '../common/index.js';
import { pluginsOf, type Draw, type Plan, type PlannedStrategy, type Plugin } from '../study/index.js';

function codeOf({ source }: Plugin): unknown[] {
  return [
    source.kind,
    source.kind === 'file' ? source.hash : source.kind === 'object' ? source.code.name : source.name,
  ];
}

const identityOf = ({ plugin, estimator, measures = [], givenParams, settings, meta }: PlannedStrategy): unknown[] => [
  [plugin, estimator].map((one) => one && codeOf(one)),
  givenParams,
  settings,
  meta,
  ...measures.map((use) => [codeOf(use.plugin), use.params]),
];

/** Parameters from a program may hold what JSON does not show, such as a function. */
const isPlain = (value: unknown): boolean =>
  typeof value === 'object' && value !== null
    ? [Object.prototype, Array.prototype, null].includes(Object.getPrototypeOf(value) as object) &&
      Object.values(value).every(isPlain)
    : !['function', 'symbol', 'bigint'].includes(typeof value);

const isRepeatable = (strategy: PlannedStrategy): boolean =>
  pluginsOf(strategy).every((one) => one.isRepeatable) && isPlain(strategy.givenParams);

/** A meta-strategy has none: it is quick to walk again. */
export const trackKey = (strategy: PlannedStrategy, { dataset }: Plan): string | undefined =>
  strategy.plugin && isRepeatable(strategy) ? hashOf(dataset.hash, identityOf(strategy)) : undefined;

/** For all strategies together: the same command gives the same key. */
export const studyKey = ({ dataset, strategies, study }: Plan): string =>
  hashOf(
    dataset.hash,
    study.evaluation.riskAversion,
    study.inflation,
    strategies.map((strategy) => [strategy.name, identityOf(strategy)]),
  );

/** Gives the key of the result on each universe. */
export function universeKeys(plan: Plan): (draw: Draw) => string | undefined {
  const common = plan.universes && plan.strategies.every(isRepeatable) ? studyKey(plan) : undefined;
  return (draw) => common && hashOf(common, plan.universes?.baseline, draw);
}

/** The study's own initial wealth has no part in the result at another. */
export function capacityKey(plan: Plan, initialWealth: number): string | undefined {
  const strategies = plan.strategies.map((one) => ({ ...one, settings: { ...one.settings, initialWealth } }));
  return strategies.every(isRepeatable) ? hashOf(studyKey({ ...plan, strategies }), plan.benchmark) : undefined;
}
