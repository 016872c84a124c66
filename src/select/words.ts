import { brief, counted, listed } from '../common/index.js';
import type { Score } from './scores.js';
import { isThreshold, selects, type SelectionRules, type SelectStep } from './steps.js';

const percent = (fraction: number) => `${brief(100 * fraction)}%`;

function scoreInWords({ by, periods, skip }: Score, period: string): string {
  if (typeof by === 'object') return `value of the series ${by.series}`;
  const span = periods === undefined ? 'the window' : counted(periods, period);
  const name = {
    return: 'return',
    volatility: `volatility per ${period}`,
    trend: 'trend (the price against its average)',
  }[by];
  return `${name} over ${span}${skip ? ` up to ${counted(skip, period)} ago` : ''}`;
}

function stepInWords({ assets = [], by, periods, skip, top, bottom, above, below }: SelectStep, period: string) {
  if (!by) return listed(assets);
  const score = scoreInWords({ by, periods, skip }, period);
  const count = top ?? bottom;
  if (count !== undefined)
    return `the ${count < 1 ? percent(count) : count} with the ${top === undefined ? 'lowest' : 'highest'} ${score}`;
  const limit = above ?? below ?? 0;
  const shown = limit === 'risk-free' ? 'that of cash' : typeof by === 'object' ? limit : percent(limit);
  return `the ones whose ${score} is ${above === undefined ? 'below' : 'above'} ${shown}`;
}

/** The settings as sentences, or undefined where nothing is selected. `period` is such as "month". */
export function selectionInWords(rules: SelectionRules, period: string): string | undefined {
  if (!selects(rules)) return undefined;
  const { select = [], unselected, safeAsset } = rules;
  const steps = select.map((step) => stepInWords(step, period)).join(', and of those ');
  const isShared = unselected === 'safe' && select.some(isThreshold);
  const rest = isShared ? 'The share of the assets that fail' : 'If none is left, everything';
  return `Of the eligible assets it keeps ${steps}. ${rest} goes to ${safeAsset ?? 'cash'}.`;
}
