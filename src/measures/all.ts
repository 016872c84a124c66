// The risk measures: one line for each file.
export { default as cdar } from './cdar.js';
export { default as cvar } from './cvar.js';
export { default as lookback } from './lookback.js';
export { default as mad } from './mad.js';
export { default as proportionalHazard } from './proportional-hazard.js';
export { default as semivariance } from './semivariance.js';
export { default as stdev } from './stdev.js';
export { default as variance } from './variance.js';
export { default as wang } from './wang.js';
export { default as worst } from './worst.js';
