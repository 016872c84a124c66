import type { MetricKey, Run } from '../../evaluate/index.js';

export const DRAWDOWN_VALUES = {
  daily: 'daily',
  weekly: 'end-of-week',
  monthly: 'month-end',
  quarterly: 'quarter-end',
  yearly: 'year-end',
};

/** A sentence for runs whose dates are too far apart to catch the bottom of a fall. */
export const drawdownBasis = ({ frequency }: Run): string | undefined =>
  frequency === 'daily'
    ? undefined
    : `Drawdowns are measured on ${DRAWDOWN_VALUES[frequency]} values, and may have been deeper in between.`;

/** The same, for a chart of any one metric. */
export const basisOf = (metric: MetricKey, run: Run): string | undefined =>
  metric === 'maxDrawdown' ? drawdownBasis(run) : undefined;
