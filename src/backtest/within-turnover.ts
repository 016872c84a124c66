// What becomes of a decision whose trade is larger than `maxTurnover`.
import { brief } from '../common/index.js';
import { holdingLimitsOf, type Limits, type Optimizer } from '../optimize/index.js';
import { ruleNotApplied, type Remark } from './caveats.js';
import type { Held, OwnPortfolio } from './own-portfolio.js';
import type { Decision, WalkStop } from './policy.js';
import type { SelectedSpan } from './rolling-windows.js';
import type { Settings } from './settings.js';
import { chosenTurnover, cutToTurnover, exceeds, exceedsWithCash } from './turnover-limit.js';

const CASH_HELD_BACK = {
  code: 'CASH_HELD_BACK',
  message: 'maxTurnover left too little room to bring the share of cash to its target in one trade.',
};

const CASH_NOT_COUNTED = {
  code: 'CASH_NOT_COUNTED',
  message:
    'Its turnover is shown as above maxTurnover. That limits ½Σ|Δweight| of the assets, while the figure that is shown ' +
    'also counts the cash that a range of budgets let it move.',
};

interface Circumstances {
  readonly span: SelectedSpan;
  readonly settings: Settings;
  readonly portfolio: OwnPortfolio;
  /** Those on positions, on the date of the decision. */
  readonly limits: () => Limits;
  readonly optimizer: Optimizer;
}

const remarked = (decision: Decision, ...more: Remark[]): Decision => ({
  ...decision,
  remarks: [...(decision.remarks ?? []), ...more],
});

/** The decision as it may be traded from the `drifted` weights. */
export function withinTurnover(
  decision: Decision,
  drifted: Held,
  { span, settings, portfolio, limits, optimizer }: Circumstances,
): Decision | WalkStop {
  const { constraints, onFailure } = settings;
  const max = constraints.maxTurnover ?? Infinity;
  const [held, target] = portfolio.trade(drifted, decision, span);
  if (!exceeds(max, held, target))
    return target.budgetRange && exceedsWithCash(max, held, target) ? remarked(decision, CASH_NOT_COUNTED) : decision;
  if (!decision.isBound) {
    const detail = `A trade turned over ${brief(chosenTurnover(held, target))}, which breaks maxTurnover ${max}.`;
    return remarked(decision, ruleNotApplied(detail));
  }
  const allowed = { ...limits(), holdings: holdingLimitsOf(constraints) };
  const { weights, exposure, reason } = cutToTurnover(max, held, target, allowed, optimizer);
  if (reason && onFailure === 'stop') return { stop: 'maxTurnover puts the other constraints out of reach.' };
  const isHeldBack = !reason && Math.abs(exposure - target.exposure) > 0.01;
  return {
    ...(isHeldBack ? remarked(decision, CASH_HELD_BACK) : decision),
    tradedWeights: portfolio.account(weights, span),
    exposure: exposure * span.share,
    ...(reason && decision.status === 'ok' && { status: 'fallback', reason }),
  };
}
