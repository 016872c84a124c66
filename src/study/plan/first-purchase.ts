// What 1/n buys first is known before any work, so a cost that cannot price it is refused then.
import { RollingWindows, TradeDates } from '../../backtest/index.js';
import { costModelOf, reviewTrade, type CostRefusal } from '../../costs/index.js';
import { hasPrice, type History } from '../../data/index.js';
import { selects } from '../../select/index.js';
import type { StudyDocument } from '../document/document.js';
import type { PlannedStrategy } from './plan.js';

/** The error for a trade of this strategy that its costs cannot price. */
export function tradeRefusal(
  { name, listed, pathOf }: PlannedStrategy,
  { path, problem, code }: CostRefusal,
  document: StudyDocument,
): Error {
  const who = listed ? name : `${name}, which is run for comparison and pays the study's costs`;
  return document.refusal(pathOf('costs', ...path), `${problem} The trade is one of ${who}.`, code);
}

export function checkFirstPurchase(strategy: PlannedStrategy, history: History, document: StudyDocument): void {
  const { plugin, settings } = strategy;
  const { costs, constraints, firstRow, rebalance, window, estimator } = settings;
  const { market } = history;
  const row = firstRow + (rebalance.lag ?? 0);
  const isEqualWeight = plugin?.source.kind === 'built-in' && plugin.source.name === 'equal-weight';
  const buysAll = isEqualWeight && !selects(settings) && Object.keys(constraints).length === 0 && !costs.minTrade;
  if (!buysAll || !costs.impact || row >= market.dates.length - 1) return;
  const amounts = new Float64Array(market.assets.length);
  for (const j of new RollingWindows(history, window, estimator).span(firstRow).columns)
    amounts[j] = Number(hasPrice(market, row, j));
  const on = new TradeDates(history, settings).on(row, firstRow);
  const { refusal } = reviewTrade(costModelOf(costs, history), amounts, on);
  if (refusal) throw tradeRefusal(strategy, refusal, document);
}
