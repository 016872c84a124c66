import { z } from 'zod';
import { paramsOfAll, type NoParams } from '../common/index.js';
import { halfLifeSchema } from './estimators/ageing.js';
import * as all from './estimators/all.js';
import type { Estimates, EstimatorDefinition, ForecastKind, WindowSample } from './estimators/definition.js';
import { isEstimator, type CustomEstimator } from './user-estimator.js';
import { viewSchema } from './views.js';

export const ESTIMATORS = Object.values(all);

/** In the order in which they are estimated. */
const DEFAULTS = { covariance: 'sample', mean: 'sample', scenarios: 'historical' } as const;
export const FORECAST_KINDS = Object.keys(DEFAULTS) as ForecastKind[];

/** An estimator as a study writes it: its name, or the mapping of its options. */
type Written<One, Side extends 'input' | 'output'> = One extends {
  name: infer Name;
  options?: infer Options extends z.ZodRawShape;
}
  ? [keyof Options] extends [never]
    ? Name
    : z.ZodObject<Options>['_zod'][Side]
  : never;

function choiceOf<Kind extends ForecastKind>(kind: Kind) {
  type One = Extract<(typeof ESTIMATORS)[number], { kind: Kind }>;
  const own = ESTIMATORS.filter((one) => one.kind === kind);
  const names = own.flatMap(({ name, options }) => (options ? [] : name));
  const mappings = own.flatMap(({ options }) => (options ? z.strictObject(options) : []));
  const forms = [...names, ...own.flatMap(({ name, options }) => (options ? `{ ${name}: NAME }` : []))];
  const choice =
    mappings.length > 0 ? z.union([z.enum(names), ...mappings], `must be one of ${forms.join(', ')}`) : z.enum(names);
  return (choice as z.ZodType as z.ZodType<Written<One, 'output'>, Written<One, 'input'>>).optional();
}

export const estimatorSchema = z.strictObject({
  mean: choiceOf('mean').describe('How expected returns are estimated. Default: sample.'),
  covariance: choiceOf('covariance').describe('How the covariance is estimated. Default: sample.'),
  views: z
    .array(viewSchema)
    .optional()
    .describe('Your own views on returns, which adjust the mean as in the Black-Litterman model.'),
  scenarios: choiceOf('scenarios').describe(
    'The returns on which CVaR and the other scenario-based measures are computed. Default: historical.',
  ),
  ...paramsOfAll(ESTIMATORS),
  scenarioHalfLife: halfLifeSchema.describe(
    'The number of periods of age over which the probability of a scenario halves. Default: equal probabilities.',
  ),
  use: z
    .union([
      z.string().min(1),
      z.custom<CustomEstimator>(isEstimator, 'must be a path, or what defineEstimator returns'),
    ])
    .nullish()
    .describe(
      "The path of your own estimator, which runs after the others. In a strategy, `null` removes the study's.",
    ),
});

/** How a window's mean, covariance and scenarios are estimated: a study's `estimator`. */
export type Estimator = z.output<typeof estimatorSchema>;

/** The estimator of a kind that a study chose, and its options. */
export function chosenEstimator<Kind extends ForecastKind>(kind: Kind, estimator: Estimator) {
  const options: string | object = estimator[kind] ?? DEFAULTS[kind];
  const isChosen = (name: string) => (typeof options === 'string' ? name === options : name in options);
  const definition = ESTIMATORS.find((one) => one.kind === kind && isChosen(one.name));
  return { definition: definition as unknown as EstimatorDefinition<string, Kind, NoParams, NoParams>, options };
}

export function forecast<Kind extends ForecastKind>(kind: Kind, sample: WindowSample<Estimator>): Estimates[Kind] {
  const { definition, options } = chosenEstimator(kind, sample.params);
  return definition.estimate(sample, options);
}

/** Equal for estimators that give the same covariance. */
export function covarianceKey(estimator: Estimator): string {
  const { definition, options } = chosenEstimator('covariance', estimator);
  return JSON.stringify([
    options,
    Object.keys(definition.params ?? {}).map((key) => estimator[key as keyof Estimator]),
  ]);
}

/** The series of the user's forecasts, if the mean is that. An asset without one is not eligible. */
export const forecastsOf = ({ mean }: Estimator) => (typeof mean === 'object' && 'series' in mean ? mean : undefined);

/** Whether there are forecasts or views that leave the scenarios as they were. Pooling moves them for views only. */
export function actsOnMeanAlone(estimator: Estimator): boolean {
  const { views = [], scenarios = DEFAULTS.scenarios } = estimator;
  if (views.length > 0) return scenarios === 'historical';
  return forecastsOf(estimator) !== undefined && (scenarios === 'historical' || scenarios === 'pooled');
}

/** A parameter that is given, though none of those who have it chose an estimator that takes it. */
export function idleParam(chosen: readonly Estimator[]): { position: number; key: string; cure: string } | undefined {
  for (const key of Object.keys(paramsOfAll(ESTIMATORS)) as (keyof Estimator)[]) {
    const takers = ESTIMATORS.filter(({ params = {} }) => key in params);
    const given = chosen.filter((one) => one[key] !== undefined);
    if (given.length === 0 || given.some((one) => takers.some(({ kind, name }) => one[kind] === name))) continue;
    const kindsOf = (name: string) => takers.flatMap((one) => (one.name === name ? one.kind : [])).reverse();
    const ways = [...new Set(takers.map(({ name }) => name))].map((name) => `${kindsOf(name).join(' or ')} to ${name}`);
    const instead = key === 'halfLife' ? ', or use scenarioHalfLife to weight scenarios' : '';
    return { position: chosen.indexOf(given[0]), key, cure: `Set ${ways.join(', or ')}${instead}.` };
  }
  return undefined;
}
