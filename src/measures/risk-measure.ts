import { z } from 'zod';
import type { Window } from '../estimate/index.js';
import { stdev, variance, type Term } from '../terms/index.js';
import { meanAbsoluteDeviation, semivariance } from './deviations.js';
import { distortionRisk, drawdownAtRisk } from './distortion-risk.js';
import { cvar, lookback, proportionalHazard, wang } from './distortions.js';

const confidence = z.number().min(0).lt(1).default(0.95).describe('The level, as a fraction: 0.95, not 95 or 0.05.');
const exponent = z.number().gt(0).max(1).default(0.5).describe('Lower is more cautious; 1 is the least.');
const beta = z.number().min(0.5).lt(1).default(0.85).describe('Higher is more cautious; 0.5 is the mean loss.');

function measures<Extra extends z.ZodRawShape>(extra: Extra) {
  const measure = <Name extends string, Shape extends z.ZodRawShape>(name: Name, meaning: string, shape: Shape) =>
    z.strictObject({ measure: z.literal(name).describe(meaning), ...shape, ...extra });
  return z.discriminatedUnion('measure', [
    measure('variance', 'The variance of the return.', {}),
    measure('stdev', 'The standard deviation of the return.', {}),
    measure('mad', 'The mean absolute deviation.', {}),
    measure('semivariance', 'The variance below the mean.', {}),
    measure('cvar', 'The mean of the worst losses.', { confidence }),
    measure('cdar', 'The mean of the worst drawdowns.', { confidence }),
    measure('wang', 'The Wang transform of the losses.', { beta }),
    measure('proportional-hazard', 'The proportional hazard transform of the losses.', { gamma: exponent }),
    measure('lookback', 'The lookback transform of the losses.', { delta: exponent }),
  ]);
}

export const riskMeasureSchema = measures({});
export const riskLimitSchema = measures({ max: z.number().describe('The most allowed, per period of the window.') });

export type RiskMeasure = z.output<typeof riskMeasureSchema>;

export function riskTerm(risk: RiskMeasure, window: Window): Term {
  switch (risk.measure) {
    case 'variance':
      return variance(window);
    case 'stdev':
      return stdev(window);
    case 'mad':
      return meanAbsoluteDeviation(window);
    case 'semivariance':
      return semivariance(window);
    case 'cvar':
      return distortionRisk(window, cvar(risk.confidence));
    case 'cdar':
      return drawdownAtRisk(window, risk.confidence);
    case 'wang':
      return distortionRisk(window, wang(risk.beta));
    case 'proportional-hazard':
      return distortionRisk(window, proportionalHazard(risk.gamma));
    case 'lookback':
      return distortionRisk(window, lookback(risk.delta));
  }
}
