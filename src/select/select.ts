import { AllocationError } from '../common/index.js';
import { ranked, scoredPeriods, scoresOf, type Past, type Score } from './scores.js';
import { isThreshold, type SelectionRules, type SelectStep } from './steps.js';

/** How the steps divide the wealth. */
export interface Selection {
  /** The assets that are left, in the study's order. */
  readonly columns: readonly number[];
  /** The part of the wealth that goes into them. */
  readonly share: number;
  /** Where the rest goes. Undefined: cash. */
  readonly safeColumn?: number;
}

/** Keeps 0.28 × 25 from being rounded up to 8. */
const ROUNDING = 1e-9;

export function select(rules: SelectionRules, eligible: readonly number[], past: Past): Selection {
  const safeColumn = eligible.find((j) => past.assets[j] === rules.safeAsset);
  let columns = eligible.filter((j) => j !== safeColumn);
  let tested: number | undefined;
  for (const step of rules.select ?? []) {
    if (isThreshold(step)) tested ??= columns.length;
    columns = keptBy(step, columns, past);
  }
  const share = rules.unselected === 'safe' && tested ? columns.length / tested : Math.sign(columns.length);
  return { columns, share, safeColumn };
}

function keptBy(step: SelectStep, columns: readonly number[], past: Past): number[] {
  const { assets, by, periods, skip, top, bottom, above = -Infinity, below = Infinity } = step;
  if (!by) {
    const listed = new Set(assets);
    return columns.filter((j) => listed.has(past.assets[j]));
  }
  const score = { by, periods, skip };
  const scores = scoresOf(score, past, columns);
  const count = top ?? bottom;
  if (count === undefined) {
    const [least, most] = [above, below].map((limit) => (limit === 'risk-free' ? cashReturn(score, past) : limit));
    return columns.filter((_, k) => scores[k] > least && scores[k] < most);
  }
  const order = ranked(scores, top === undefined ? 'lowest' : 'highest');
  const kept = order.slice(0, count < 1 ? Math.ceil(count * order.length - ROUNDING) : count);
  return kept.sort((a, b) => a - b).map((k) => columns[k]);
}

function cashReturn(score: Score, past: Past): number {
  const { first, end } = scoredPeriods(score, past.rows.length);
  const earned = past.cashReturn(first, end);
  if (!Number.isNaN(earned)) return earned;
  throw new AllocationError(
    'SERIES_TOO_SHORT',
    'riskFree does not cover the periods whose return is compared with it. Use a fuller series, or a later start.',
  );
}
