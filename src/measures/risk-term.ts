// How a study or a plugin names a measure.
import { z } from 'zod';
import { AllocationError, checked, InputError, paramsOfAll, suggest, type NoParams } from '../common/index.js';
import type { Window } from '../estimate/index.js';
import type { Term } from '../terms/index.js';
import * as all from './all.js';
import { isMeasure, type CustomMeasure, type Measure } from './shared/measure.js';

export const MEASURES = Object.values(all);

const NAMES = MEASURES.map(({ name }) => name);

/** The parameters that a measure takes. */
export const paramsOfMeasure = ({ params }: Pick<CustomMeasure, 'params'>) => z.strictObject({ ...params });

const PARAMS = MEASURES.map(paramsOfMeasure);

type Choice<One, Extra> =
  One extends Measure<infer Name, infer Shape>
    ? z.ZodObject<{ measure: z.ZodLiteral<Name> } & Shape & Extra, z.core.$strict>
    : never;

function anyMeasure<Extra extends z.ZodRawShape>(extra: Extra) {
  const choices: unknown = MEASURES.map(({ name, summary, params }) =>
    z.strictObject({ measure: z.literal(name).describe(summary), ...params, ...extra }),
  );
  return z.discriminatedUnion('measure', choices as [Choice<(typeof MEASURES)[number], Extra>]);
}

export const riskMeasureSchema = anyMeasure({});

const MEASURE_PATH = /\.[cm]?[jt]s$/;

type MeasurePath = `${string}.${string}`;

/** Whether a `measure` is the user's own: the path of its file, or what `defineMeasure` returns. */
export const isCustomMeasure = (measure: unknown): measure is MeasurePath | CustomMeasure =>
  typeof measure === 'string' ? MEASURE_PATH.test(measure) : isMeasure(measure);

const NO_MEASURE = `must be one of ${NAMES.join(', ')}, or the path of your own, as in ./mine.ts`;
const customMeasure = z.union(
  [
    z.string().regex(MEASURE_PATH, NO_MEASURE) as z.ZodType<MeasurePath, MeasurePath>,
    z.looseObject({ name: z.string() }).refine(isMeasure, NO_MEASURE) as unknown as z.ZodType<
      CustomMeasure,
      CustomMeasure
    >,
  ],
  NO_MEASURE,
);
const max = z.number().describe('The highest value allowed, for one period of the window.');

export const riskLimitSchema = z.union([
  anyMeasure({ max }),
  z.looseObject({
    measure: customMeasure.describe(
      'The name of a risk measure, or the path of your own. Its parameters go beside it.',
    ),
    max,
  }),
]);

/** The same measure with its parameters filled in. */
export function withParams(measure: CustomMeasure, given: unknown): CustomMeasure {
  const params = checked(paramsOfMeasure(measure), given, `parameters of ${measure.name}`);
  return { name: measure.name, summary: measure.summary, term: (window) => measure.term(window, params as never) };
}

export type RiskMeasure = z.output<typeof riskMeasureSchema>;

type CustomRisk = { readonly measure: CustomMeasure | MeasurePath; readonly [param: string]: unknown };

/** Any measure as a term, such as `riskTerm(window, { measure: 'cvar', confidence: 0.9 })`, or what `defineMeasure` made. */
export function riskTerm(window: Window, risk: z.input<typeof riskMeasureSchema> | CustomRisk): Term {
  const { measure, ...params } = { ...risk };
  if (isMeasure(measure)) return customTerm(window, measure, params);
  if (isCustomMeasure(measure))
    throw new InputError(
      'BAD_OPTIONS',
      `Only a study loads the measure ${measure} by its path. Import it, and pass it as the measure.`,
    );
  const k = NAMES.indexOf(measure);
  if (k < 0)
    throw new InputError('BAD_OPTIONS', `There is no measure "${measure}". ${suggest(String(measure), NAMES)}`);
  return MEASURES[k].term(window, checked(PARAMS[k], params, `parameters of ${measure}`) as never);
}

function customTerm(window: Window, measure: CustomMeasure, params: unknown): Term {
  const term = withParams(measure, params).term(window, {} as never) as Partial<Term> | undefined;
  if (Array.isArray(term?.parts)) return { ...(term as Term), name: measure.name };
  throw new AllocationError(
    'BAD_MEASURE',
    `The measure ${measure.name}: its term must return a term, such as stdev(window).`,
  );
}

const OWN_PARAMS = 'A grid can give each its own: params: [{ measure: cvar, confidence: 0.9 }, { measure: mad }]';
const takersOf = (key: string): string[] => MEASURES.filter(({ params = {} }) => key in params).map(({ name }) => name);
const ANY_PARAM = Object.entries(paramsOfAll(MEASURES)).map(([key, schema]) => {
  const meaning = `${schema.description} It applies to ${takersOf(key).join(', ')}. Default: ${schema.parse(undefined)}.`;
  return [key, schema.unwrap().optional().describe(meaning)] as const;
});

/** A strategy's `params` for any measure, side by side so that a grid can sweep each. `safeExtend` adds more. */
export const measureParams = z
  .strictObject({
    measure: z
      .union([z.enum(NAMES), customMeasure], NO_MEASURE)
      .default('variance')
      .describe('The name of a risk measure, or the path of a file that defines your own.'),
    ...(Object.fromEntries(ANY_PARAM) as NoParams),
  })
  .superRefine((given, context) => {
    for (const [key] of ANY_PARAM) {
      const name = isMeasure(given.measure) ? given.measure.name : given.measure;
      if (Reflect.get(given, key) === undefined || takersOf(key).includes(name)) continue;
      const message = `must be left out, since ${name} has no ${key}. ${OWN_PARAMS}`;
      context.addIssue({ code: 'custom', path: [key], message });
    }
  })
  .overwrite((given) => {
    const stated = Object.entries(given).filter(([, value]) => value !== undefined);
    return {
      ...PARAMS[NAMES.findIndex((name) => name === given.measure)]?.parse({}),
      ...Object.fromEntries(stated),
    } as typeof given;
  });
