// Settings that would never come into play on the dates of the test. `allocate` has no test, and checks none.
import { isEverPaid, type Flow } from '../../backtest/index.js';
import { counted } from '../../common/index.js';
import { isFiner, type Market } from '../../data/index.js';
import type { Plan } from './plan.js';
import { simulatedCalendar, simulatedPeriods } from './simulation.js';

export function checkTiming(plan: Plan): void {
  const { strategies, study, dataset, firstRow, document } = plan;
  const { flows, universes } = study;
  const { market } = dataset.history;
  const tested = market.dates.length - 1 - firstRow;
  const periods = Math.min(tested, universes?.periods ?? Infinity);
  const tooFew = `${periods === universes?.periods ? 'each universe' : 'the test'} has only ${counted(periods, 'period')}`;
  for (const { settings, meta, pathOf } of strategies) {
    const { lag = 0 } = settings.rebalance;
    if (lag >= periods)
      throw document.refusal(pathOf('rebalance', 'lag'), `is ${lag}, but ${tooFew}, so nothing is bought. Lower it.`);
    if (meta?.kind !== 'tuned' || meta.params.warmup + lag < periods) continue;
    const problem = `is ${meta.params.warmup}, but ${tooFew}, so no candidate is ever chosen. Lower it.`;
    throw document.refusal(pathOf('params', 'warmup'), problem);
  }
  const longest = simulatedCalendar(plan, Math.max(tested, simulatedPeriods(plan) ?? 0));
  for (const [i, flow] of flows.entries()) {
    const problem = problemOf(flow, longest, firstRow);
    if (problem) throw document.refusal(['flows', i], problem);
  }
}

function problemOf(flow: Flow, market: Market, firstRow: number): string | undefined {
  const { dates, frequency } = market;
  if ('every' in flow && isFiner(`${flow.every}ly`, frequency))
    return `is due every ${flow.every}, but the data are ${frequency}. Give the sum for a period that the data have.`;
  if (isEverPaid(flow, market, firstRow)) return undefined;
  return `is never paid: the trading dates run from ${dates[firstRow]} to ${dates.at(-2)}. Change its dates, or remove it.`;
}
