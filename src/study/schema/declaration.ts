import { z } from 'zod';
import type { Setting, Strategy } from '../../backtest/index.js';
import { InputError, messageOf } from '../../common/index.js';
import { isMeasure, measureParams, paramsOfMeasure, type CustomMeasure } from '../../measures/index.js';
import type { Path } from '../document/document.js';
import { validate } from '../document/validate.js';

type Declared = Omit<Strategy, 'allocate'>;

export interface Description {
  readonly name: string;
  readonly summary?: string;
  readonly params: z.core.JSONSchema.JSONSchema;
}

/** What a plan asks of a strategy, whose code may be in another process. It takes parameters as the user wrote them. */
export interface Declaration extends Pick<
  Strategy,
  'name' | 'resumable' | 'needsHistory' | 'setsExposure' | 'tracksBenchmark'
> {
  /** Undefined where it takes any. */
  readonly paramNames?: readonly string[];
  /** Whether it has the `measure` of `parameters.risk`, which may be the user's own. */
  readonly takesMeasure?: boolean;
  describe(): Description | Promise<Description>;
  /** Gives them with their defaults and conversions, or throws an `InputError` that says what is wrong. */
  parseParams(given: unknown, placeOf: (path: Path) => string): unknown;
  validate?(setting: Setting, given: unknown): Promise<string | undefined>;
  reads?(given: unknown): readonly string[] | Promise<readonly string[]>;
}

/** The schema of a strategy's parameters, refusing unknown ones. A user's plugin that declares none takes any. */
export function paramsSchema({ params }: Declared, isBuiltIn: boolean): z.ZodType {
  if (!params) return isBuiltIn ? z.strictObject({}) : z.looseObject({});
  return params instanceof z.ZodObject && !params.def.catchall ? params.strict() : params;
}

export function describe({ name, summary }: Declared, schema: z.ZodType): Description {
  const params = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any', target: 'draft-7' });
  delete params.$schema;
  return { name, summary, params };
}

export function declarationOf(code: Declared | CustomMeasure, isBuiltIn: boolean): Declaration {
  const strategy: Declared = isMeasure(code)
    ? { name: code.name, summary: code.summary, params: paramsOfMeasure(code) }
    : code;
  const schema = paramsSchema(strategy, isBuiltIn);
  const names = schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];
  async function objection(setting: Setting, given: unknown) {
    try {
      const problem = await strategy.validate?.(setting, schema.parse(given));
      return problem ? String(problem) : undefined;
    } catch (error) {
      return `its validate function threw: ${messageOf(error)}`;
    }
  }
  function reads(given: unknown) {
    try {
      return Array.from(strategy.reads?.(schema.parse(given)) ?? [], String);
    } catch (error) {
      throw new InputError('BAD_PLUGIN', `The reads function of ${strategy.name} threw: ${messageOf(error)}`);
    }
  }
  return {
    name: strategy.name,
    resumable: strategy.resumable === true,
    needsHistory: Boolean(strategy.needsHistory ?? isBuiltIn),
    setsExposure: strategy.setsExposure === true,
    tracksBenchmark: strategy.tracksBenchmark === true,
    reads: strategy.reads && reads,
    paramNames: isBuiltIn || names.length > 0 ? names : undefined,
    takesMeasure: schema instanceof z.ZodObject && schema.shape.measure === measureParams.shape.measure,
    describe: () => describe(strategy, schema),
    parseParams: (given, placeOf) => validate(schema, given, placeOf),
    validate: strategy.validate && objection,
  };
}
