import { drain } from '../common/index.js';
import { periodsPerYearOf } from '../data/index.js';
import { metricsOf, type Run, type TestedStrategy, type UniverseResult } from '../evaluate/index.js';
import type { Draw, Draws, Plan } from '../study/index.js';
import type { Recorder } from './host.js';
import { universeKeys } from './keys.js';
import { walkAll, type WalkOptions } from './walk-all.js';

export const periodsOf = ({ universe, firstRow }: Draw): number => universe.toRow - universe.fromRow - firstRow;

/** Repeats the study on each universe that is not `known`, and keeps only the metrics. */
export async function runUniverses(
  plan: Plan,
  { draws, baseline, description }: Draws,
  known: readonly (UniverseResult | undefined)[],
  options: WalkOptions,
  recorder?: Recorder,
): Promise<Run['universes']> {
  const keyOf = universeKeys(plan);
  const outcomes: UniverseResult[] = [];
  const repeat = async ([i, draw]: [number, Draw]) => {
    let isAccident = false;
    const strategies = plan.strategies.map((strategy) => ({
      ...strategy,
      settings: { ...strategy.settings, firstRow: draw.firstRow },
    }));
    const onSegment: WalkOptions['onSegment'] = (_, segment) => (isAccident ||= segment.isAccident ?? false);
    outcomes[i] =
      known[i] ??
      summarise(await walkAll(strategies, { ...options, universe: draw.universe, onSegment }), draw, baseline, plan);
    await recorder?.addUniverse(i, outcomes[i], isAccident ? undefined : keyOf(draw));
  };
  await drain(
    [...draws.entries()],
    () => 1 + Math.ceil((options.executor.capacity - 1) / plan.strategies.length),
    repeat,
  );
  return { description, baseline, outcomes };
}

function summarise(
  strategies: readonly TestedStrategy[],
  { universe, firstRow }: Draw,
  baseline: string,
  { dataset, study, priceIndex }: Plan,
): UniverseResult {
  const { market, riskFree } = dataset.history;
  const [from, to] = [universe.fromRow + firstRow, universe.toRow];
  const timeline = {
    dates: market.dates.slice(from, to + 1),
    periodsPerYear: periodsPerYearOf(market, to, to - from),
    riskFree: riskFree.earned.subarray(from + 1, to + 1),
    priceIndex: universe.bootstrap ? undefined : priceIndex?.slice(from, to + 1),
    riskAversion: study.evaluation.riskAversion,
  };
  const benchmark = strategies.find(({ name }) => name === baseline);
  return {
    assets: universe.columns.map((j) => market.assets[j]),
    from: market.dates[from],
    to: market.dates[to],
    strategies: strategies.map((strategy) => ({
      name: strategy.name,
      status: strategy.status,
      fallbacks: strategy.rebalances.filter(({ status }) => status === 'fallback').length,
      metrics: metricsOf(strategy, timeline, benchmark),
    })),
  };
}
