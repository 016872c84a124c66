// An estimator as the report describes it.
import { brief } from '../common/index.js';
import { chosenEstimator, FORECAST_KINDS, type Estimator } from './estimator.js';
import type { View } from './views.js';

function viewInWords({ weights, return: yearly, confidence, from, to }: View): string {
  const parts = Object.entries(weights).map(([asset, weight], k) => {
    const sign = weight < 0 ? (k > 0 ? ' − ' : '−') : k > 0 ? ' + ' : '';
    return `${sign}${Math.abs(weight) === 1 ? '' : `${Math.abs(weight)} `}${asset}`;
  });
  const dates = `${from ? ` from ${from}` : ', in hindsight'}${to ? ` to ${to}` : ''}`;
  return `${parts.join('')} earns ${brief(100 * yearly)}% a year, with confidence ${confidence}${dates}.`;
}

/** Each part that the estimator sets, with what it does. `period` is such as "month". */
export function estimatorInWords(estimator: Estimator, period: string): [part: string, words: string][] {
  const { views = [], scenarioHalfLife, halfLife, use } = estimator;
  const [covariance, mean, scenarios] = FORECAST_KINDS.map((kind) => {
    const { definition, options } = chosenEstimator(kind, estimator);
    const { inWords, summary, params = {} } = definition;
    const pace = 'halfLife' in params && halfLife ? ` The half-life is ${halfLife} ${period}s.` : '';
    return estimator[kind] ? (inWords?.(options) ?? summary) + pace : '';
  });
  const ageing = scenarioHalfLife
    ? ` A row's probability halves with every ${scenarioHalfLife} ${period}s of age.`
    : '';
  const parts = {
    Covariance: covariance,
    Means: mean,
    Views: views.map(viewInWords).join(' '),
    Scenarios: (scenarios + ageing).trim(),
    'Own estimator': typeof use === 'string' ? `${use}, applied last.` : '',
  };
  return Object.entries(parts).filter(([, words]) => words);
}
