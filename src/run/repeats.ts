// The study again, on each other universe and at each size of `capacity`.
import { drain } from '../common/index.js';
import { LARGE_TRADE } from '../costs/index.js';
import type { CapacityResult, Run, TestedStrategy, UniverseResult } from '../evaluate/index.js';
import type { Draw, Plan, PlannedStrategy } from '../study/index.js';
import type { Recorder, RepeatKind, RepeatResult } from './host.js';
import { capacityKey, universeKeys } from './keys.js';
import { fanOf, measured, universeResult } from './repeat-results.js';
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
  const keyOf = universeKeys(plan);
  return (plan.universes?.draws ?? []).map((draw, position) => {
    const { universe, firstRow } = draw;
    const periods = (universe.simulation?.lastRow ?? universe.toRow) - universe.fromRow - firstRow;
    const summarise = (strategies: readonly TestedStrategy[]) => universeResult(strategies, draw, plan);
    return { kind: 'universes', position, periods, settings: { firstRow }, universe, reuseKey: keyOf(draw), summarise };
  });
}

function atSizes(plan: Plan): Repeat[] {
  const { history } = plan.dataset;
  const [from, to] = [plan.firstRow, history.market.dates.length - 1];
  const course = { history, from, to, priceIndex: plan.priceIndex };
  return (plan.capacity ?? []).map((initialWealth, position) => {
    const summarise = (strategies: readonly TestedStrategy[]): CapacityResult => ({
      initialWealth,
      strategies: measured(strategies, course, plan.benchmark, plan).map((result, i) => ({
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
    universes: universes && {
      description: universes.description,
      baseline: universes.baseline,
      fan: fanOf(universes.draws[0], plan),
      outcomes,
    },
    capacity: capacity && (results.sizes as CapacityResult[]),
  };
}
