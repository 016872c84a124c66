import { covarianceOf } from '../../math/index.js';
import { defineBuiltInEstimator } from './definition.js';

export default defineBuiltInEstimator({
  name: 'sample',
  kind: 'covariance',
  summary: 'The sample covariance, with divisor T − 1.',
  estimate: ({ moments, length }) => covarianceOf(moments(), length - 1),
});
