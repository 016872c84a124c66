// The estimators: one line for each file.
export { default as exponentialCovariance } from './exponential-covariance.js';
export { default as exponentialMean } from './exponential-mean.js';
export { default as jamesStein } from './james-stein.js';
export { default as ledoitWolf } from './ledoit-wolf.js';
export { default as oas } from './oas.js';
export { default as sampleCovariance } from './sample-covariance.js';
export { default as sampleMean } from './sample-mean.js';
