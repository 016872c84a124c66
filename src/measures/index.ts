export { meanAbsoluteDeviation, semivariance } from './deviations.js';
export { distortionRisk, drawdownAtRisk } from './distortion-risk.js';
export {
  cvar,
  cvarMixture,
  distortion,
  lookback,
  proportionalHazard,
  spectrum,
  wang,
  type Distortion,
} from './distortions.js';
export { ellipticalFactor, type EllipticalRisk } from './elliptical.js';
export { riskLimitSchema, riskMeasureSchema, riskTerm, type RiskMeasure } from './risk-measure.js';
export { smoothedCvar } from './smoothed-cvar.js';
