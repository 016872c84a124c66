import { covarianceOf, dot } from '../../math/index.js';
import { defineBuiltInEstimator } from './definition.js';
import { shrunkToIdentity } from './shrinkage.js';

export default defineBuiltInEstimator({
  name: 'oas',
  kind: 'covariance',
  summary: 'The sample covariance, shrunk towards a multiple of the identity by oracle approximating shrinkage.',
  estimate({ length, moments }) {
    const covariance = covarianceOf(moments(), length);
    // s = (a + v²) / ((T + 1)(a − v²/n)), with a the mean of the Sᵢⱼ². The distance is n²(a − v²/n), but never negative.
    const squares = dot(covariance, covariance);
    return shrunkToIdentity(
      covariance,
      (distance, v) => (squares + covariance.length * v * v) / ((length + 1) * distance),
    );
  },
});
