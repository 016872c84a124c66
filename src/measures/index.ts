export { drawdownAtRisk } from './cdar.js';
export { cvar } from './cvar.js';
export { ellipticalFactor, type EllipticalRisk } from './elliptical.js';
export { lookback } from './lookback.js';
export { meanAbsoluteDeviation } from './mad.js';
export { proportionalHazard } from './proportional-hazard.js';
export {
  measureParams,
  MEASURES,
  riskLimitSchema,
  riskMeasureSchema,
  riskTerm,
  type RiskMeasure,
} from './risk-term.js';
export { semivariance } from './semivariance.js';
export { distortionRisk } from './shared/distortion-risk.js';
export { cvarMixture, distortion, spectrum, type Distortion } from './shared/distortions.js';
export { smoothedCvar } from './smoothed-cvar.js';
export { wang } from './wang.js';
