import { covarianceOf, dot } from '../../math/index.js';
import { defineBuiltInEstimator } from './definition.js';
import { shrunkToIdentity } from './shrinkage.js';

export default defineBuiltInEstimator({
  name: 'ledoit-wolf',
  kind: 'covariance',
  summary: 'The sample covariance, shrunk towards a multiple of the identity (Ledoit and Wolf, 2004).',
  estimate({ length, row, moments }) {
    const covariance = covarianceOf(moments(), length);
    const centre = moments().mean;
    let fourthPowers = 0;
    for (let t = 0; t < length; t++) {
      const centred = row(t).map((value, j) => value - centre[j]);
      fourthPowers += dot(centred, centred) ** 2;
    }
    const noise = Math.max(0, fourthPowers / length - dot(covariance, covariance)) / length;
    return shrunkToIdentity(covariance, (distance) => noise / distance);
  },
});
