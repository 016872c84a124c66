export { meanLoss, meanReturn, quadratic, stdev, variance } from './moments.js';
export { rootOf } from './root.js';
export { probabilitiesOf, scenarioTerm, throughMean, type LossMeasure, type Scenarios } from './scenarios.js';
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
export { absoluteChanges, absoluteWeights, distanceFrom, linear, turnoverFrom } from './weights.js';
