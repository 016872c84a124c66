// The study again, on each other universe and at each size of `capacity`. Only the metrics are kept.
import { drain } from '../common/index.js';
import { LARGE_TRADE } from '../costs/index.js';
import { periodsPerYearOf } from '../data/index.js';
import {
  metricsOf,
  type CapacityResult,
  type RepeatedStrategy,
  type Run,
  type TestedStrategy,
  type UniverseResult,
} from '../evaluate/index.js';
import type { Draw, Plan, PlannedStrategy } from '../study/index.js';
import type { Recorder, RepeatKind, RepeatResult } from './host.js';
import { capacityKey, universeKeys } from './keys.js';
import { unprovedSummary } from './unproved.js';
import { walkAll, type WalkOptions } from './walk-all.js';

export interface Repeat {
  readonly kind: RepeatKind;
  /** Among those of its kind. */
  readonly position: number;
  readonly periods: number;
  /** What differs from the study's own settings and history. */
  readonly settings: Partial<PlannedStrategy['settings']>;
  readonly universe?: Draw['universe'];
  readonly reuseKey?: string;
  summarise(strategies: readonly TestedStrategy[]): RepeatResult;
}

export const repeatsOf = (plan: Plan): Repeat[] => [...onUniverses(plan), ...atSizes(plan)];

function onUniverses(plan: Plan): Repeat[] {
  const { assets, dates } = plan.dataset.history.market;
  const keyOf = universeKeys(plan);
  return (plan.universes?.draws ?? []).map((draw, position) => {
    const { universe, firstRow } = draw;
    const [from, to] = [universe.fromRow + firstRow, universe.toRow];
    const priceIndex = universe.bootstrap ? undefined : plan.priceIndex;
    const summarise = (strategies: readonly TestedStrategy[]): UniverseResult => ({
      assets: universe.columns.map((j) => assets[j]),
      from: dates[from],
      to: dates[to],
      strategies: measured(strategies, from, to, plan.universes?.baseline, { ...plan, priceIndex }),
    });
    const reuseKey = keyOf(draw);
    return { kind: 'universes', position, periods: to - from, settings: { firstRow }, universe, reuseKey, summarise };
  });
}

function atSizes(plan: Plan): Repeat[] {
  const [from, to] = [plan.firstRow, plan.dataset.history.market.dates.length - 1];
  return (plan.capacity ?? []).map((initialWealth, position) => {
    const summarise = (strategies: readonly TestedStrategy[]): CapacityResult => ({
      initialWealth,
      strategies: measured(strategies, from, to, plan.benchmark, plan).map((result, i) => ({
        ...result,
        largeTrades: strategies[i].caveats?.find(({ code }) => code === LARGE_TRADE)?.dates ?? 0,
      })),
    });
    const reuseKey = capacityKey(plan, initialWealth);
    return { kind: 'sizes', position, periods: to - from, settings: { initialWealth }, reuseKey, summarise };
  });
}

/** Walks each repeat that is not `known`. */
export async function runRepeats(
  plan: Plan,
  repeats: readonly Repeat[],
  known: readonly (RepeatResult | undefined)[],
  options: Omit<WalkOptions, 'keepsWeights'>,
  recorder?: Recorder,
): Promise<Pick<Run, 'universes' | 'capacity'>> {
  const results: Record<RepeatKind, RepeatResult[]> = { universes: [], sizes: [] };
  const run = async ([i, { kind, position, settings, universe, reuseKey, summarise }]: [number, Repeat]) => {
    let isAccident = false;
    const strategies = plan.strategies.map((one) => ({ ...one, settings: { ...one.settings, ...settings } }));
    const onPart: WalkOptions['onPart'] = (_, part) => void (isAccident ||= part.isAccident ?? false);
    const result =
      known[i] ?? summarise(await walkAll(strategies, { ...options, universe, keepsWeights: false, onPart }));
    results[kind][position] = result;
    await recorder?.addRepeat(kind, position, result, isAccident ? undefined : reuseKey);
  };
  const atOnce = () => 1 + Math.ceil((options.executor.capacity - 1) / plan.strategies.length);
  await drain([...repeats.entries()], atOnce, run);
  const { universes, capacity } = plan;
  const outcomes = results.universes as UniverseResult[];
  return {
    universes: universes && { description: universes.description, baseline: universes.baseline, outcomes },
    capacity: capacity && (results.sizes as CapacityResult[]),
  };
}

/** `from` and `to` are rows of the study's own market. */
function measured(
  strategies: readonly TestedStrategy[],
  from: number,
  to: number,
  baseline: string | undefined,
  { dataset, study, priceIndex }: Plan,
): RepeatedStrategy[] {
  const { market, riskFree } = dataset.history;
  const timeline = {
    dates: market.dates.slice(from, to + 1),
    periodsPerYear: periodsPerYearOf(market, to, to - from),
    riskFree: riskFree.earned.subarray(from + 1, to + 1),
    priceIndex: priceIndex?.slice(from, to + 1),
    riskAversion: study.evaluation.riskAversion,
  };
  const benchmark = strategies.find(({ name }) => name === baseline);
  return strategies.map((strategy) => ({
    name: strategy.name,
    status: strategy.status,
    fallbacks: strategy.rebalances.fallbacks,
    ...unprovedSummary(strategy),
    metrics: metricsOf(strategy, timeline, benchmark),
  }));
}
