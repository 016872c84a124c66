import {
  atMost,
  cvar,
  defineStrategy,
  distortionRisk,
  parameters,
  valueOf,
  variance,
  z,
  type Constraint,
  type Context,
} from '../src/plugin/api.js';

const POSITION = 'must be a fraction from 0 to 1, such as 0.5';

const limit = z.strictObject({
  confidence: parameters.confidence.describe('The level of this CVaR.'),
  max: z.number().describe('The highest CVaR allowed, as a loss in one period: 0.04 is 4%.'),
});

const params = z
  .strictObject({
    confidence: parameters.confidence
      .optional()
      .describe('The level of the CVaR that `position` or `tighten` limits. Default: 0.95.'),
    position: z
      .number()
      .min(0, POSITION)
      .max(1, POSITION)
      .optional()
      .describe(
        'Where the limit lies between the lowest possible CVaR (0) and that of the minimum-variance portfolio (1). Default: 0.5.',
      ),
    tighten: z
      .number()
      .min(0, 'must be a fraction of 0 or more, such as 0.05')
      .optional()
      .describe(
        "The share by which the limit is below the minimum-variance portfolio's CVaR. Use it in place of `position`.",
      ),
    limits: z
      .array(limit)
      .min(1, 'must list at least one limit')
      .optional()
      .describe('CVaR limits that must all hold. Use it in place of the other parameters.'),
  })
  .refine(
    ({ position, tighten }) => position === undefined || tighten === undefined,
    'must have position or tighten, not both',
  )
  .refine(
    ({ limits, confidence, position, tighten }) => !limits || (confidence ?? position ?? tighten) === undefined,
    'must have limits alone, each with its own confidence; or else confidence with position or tighten',
  );

function relativeLimit(
  { window, optimize }: Context,
  { confidence = 0.95, position = 0.5, tighten }: z.output<typeof params>,
): Constraint {
  const tail = distortionRisk(window, cvar(confidence));
  const zMin = valueOf(tail, optimize({ minimize: tail, rules: 'hard' }).weights);
  const zMax = valueOf(tail, optimize({ minimize: variance(window), tieBreak: tail, rules: 'hard' }).weights);
  return atMost(
    tail,
    Math.max(zMin, tighten === undefined ? zMin + position * (zMax - zMin) : zMax - tighten * Math.abs(zMax)),
  );
}

export default defineStrategy({
  name: 'mean-variance-cvar',
  summary: 'Minimises the variance under limits on CVaR.',
  params,
  allocate(context, given) {
    const { window, optimize } = context;
    const listed = given.limits?.map(({ confidence, max }) => atMost(distortionRisk(window, cvar(confidence)), max));
    return optimize({ minimize: variance(window), subjectTo: listed ?? [relativeLimit(context, given)] });
  },
});
