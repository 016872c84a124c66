export * from './scores.js';
export * from './select.js';
export * from './steps.js';
export { selectionInWords } from './words.js';
