// How a study or a plugin names a measure.
import { z } from 'zod';
import { checked, InputError, paramsOfAll, suggest, type NoParams } from '../common/index.js';
import type { Window } from '../estimate/index.js';
import type { Term } from '../terms/index.js';
import * as all from './all.js';
import type { Measure } from './shared/measure.js';

export const MEASURES = Object.values(all);

const NAMES = MEASURES.map(({ name }) => name);
const PARAMS = MEASURES.map(({ params }) => z.strictObject({ ...params }));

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
export const riskLimitSchema = anyMeasure({ max: z.number().describe('The most allowed, per period of the window.') });

export type RiskMeasure = z.output<typeof riskMeasureSchema>;

/** Any measure of `riskLimits` as a term, such as `riskTerm(window, { measure: 'cvar', confidence: 0.9 })`. */
export function riskTerm(window: Window, risk: z.input<typeof riskMeasureSchema>): Term {
  const { measure, ...params } = { ...risk };
  const k = NAMES.indexOf(measure);
  if (k < 0)
    throw new InputError('BAD_OPTIONS', `There is no measure "${measure}". ${suggest(String(measure), NAMES)}`);
  return MEASURES[k].term(window, checked(PARAMS[k], params, `parameters of ${measure}`) as never);
}

const OWN_PARAMS = 'A grid can give each its own: params: [{ measure: cvar, confidence: 0.9 }, { measure: mad }]';
const takersOf = (key: string): string[] => MEASURES.filter(({ params = {} }) => key in params).map(({ name }) => name);
const ANY_PARAM = Object.entries(paramsOfAll(MEASURES)).map(([key, schema]) => {
  const meaning = `For ${takersOf(key).join(', ')}. ${schema.description} Left out: ${schema.parse(undefined)}.`;
  return [key, schema.unwrap().optional().describe(meaning)] as const;
});

/** A strategy's `params` for any measure, side by side so that a grid can sweep each. `safeExtend` adds more. */
export const measureParams = z
  .strictObject({
    measure: z.enum(NAMES).default('variance').describe('The risk measure.'),
    ...(Object.fromEntries(ANY_PARAM) as NoParams),
  })
  .superRefine((given, context) => {
    for (const [key] of ANY_PARAM) {
      if (Reflect.get(given, key) === undefined || takersOf(key).includes(given.measure)) continue;
      const message = `must be left out, since ${given.measure} has no ${key}. ${OWN_PARAMS}`;
      context.addIssue({ code: 'custom', path: [key], message });
    }
  })
  .overwrite((given) => {
    const stated = Object.entries(given).filter(([, value]) => value !== undefined);
    return { ...PARAMS[NAMES.indexOf(given.measure)].parse({}), ...Object.fromEntries(stated) } as typeof given;
  });
