// An object that comes from a thread or the database has spare slots and its own copy of each string. A sweep keeps
// hundreds of thousands of them, so they are made again as literals, at about half the size.
import type { AccountPeriod, Rebalance } from './track.js';

const MOST_WORDS = 100_000;
const words = new Map<string, string>();

function shared<Word extends string | null | undefined>(word: Word): Word {
  if (typeof word !== 'string') return word;
  if (words.size >= MOST_WORDS) words.clear();
  if (!words.has(word)) words.set(word, word);
  return words.get(word) as Word;
}

export function compactPeriod(period: AccountPeriod): AccountPeriod {
  const { flow, traded, tradingCost, holdingCost, netReturn, grossReturn, wealth } = period;
  return { flow, traded, tradingCost, holdingCost, netReturn, grossReturn, wealth };
}

export function compactRebalance(rebalance: Rebalance): Rebalance {
  const { expected, selected } = rebalance;
  return {
    date: shared(rebalance.date),
    tradedOn: shared(rebalance.tradedOn),
    weights: rebalance.weights,
    status: shared(rebalance.status),
    reason: shared(rebalance.reason),
    solver: shared(rebalance.solver),
    objective: rebalance.objective,
    gap: rebalance.gap,
    expected: expected && {
      mean: expected.mean,
      stdev: expected.stdev,
      var95: expected.var95,
      cvar95: expected.cvar95,
    },
    turnover: rebalance.turnover,
    ...(selected !== undefined && { selected }),
    ...(rebalance.tradedWeights && { tradedWeights: rebalance.tradedWeights }),
  };
}
