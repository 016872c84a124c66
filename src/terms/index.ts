export * from './moments.js';
export { rootOf } from './root.js';
export * from './scenarios.js';
export {
  absoluteValue,
  demandLength,
  isLinear,
  scaled,
  sizeOf,
  sumOf,
  termOf,
  valueOf,
  type Absolute,
  type Curved,
  type Oracle,
  type Term,
} from './term.js';
export * from './weights.js';
