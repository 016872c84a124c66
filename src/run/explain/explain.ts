import { z } from 'zod';
import { endOf, explainWeights, type DecisionExplanation, type Rebalance } from '../../backtest/index.js';
import { checked, dateSchema, InputError, type Warning } from '../../common/index.js';
import type { TestedStrategy } from '../../evaluate/index.js';
import type { Plan, PlannedStrategy } from '../../study/index.js';
import { chooseStrategies } from '../choose-strategies.js';
import { executorOf, type Host } from '../host.js';
import { findRemainingWork } from '../remaining-work.js';
import { walkAll, type WalkOptions } from '../walk-all.js';
import { decisionInWords, pricesInWords } from './words.js';

/** Why one strategy holds what it does. */
export interface StrategyExplanation
  extends
    Omit<DecisionExplanation, 'notes'>,
    Partial<Pick<Rebalance, 'tradedOn' | 'status' | 'reason' | 'solver' | 'objective' | 'gap'>> {
  readonly name: string;
  /** Of its last decision. Null, with no assets, where it ended before making one. */
  readonly date: string | null;
  /** The same in whole sentences. */
  readonly sentences: readonly string[];
}

/** What `explain` returns, and `tailwalk explain --json` prints. */
export interface Explanation {
  /** The latest of the strategies' own. */
  readonly date: string | null;
  readonly strategies: readonly StrategyExplanation[];
  readonly warnings: readonly Warning[];
}

/** Which decisions to explain. */
export interface ExplainOptions {
  /** The last decision on or before this date. Default: the last of the backtest. */
  readonly date?: string | Date;
  /** The name of a strategy or of a grid, or several. Default: all of the study's. */
  readonly strategy?: string | readonly string[];
}

const optionsSchema = z.object({ date: dateSchema.optional() });

/** Replays the backtest up to a date, so that each decision is the very one that a run makes. */
export async function explainPlan(plan: Plan, host: Host, options: ExplainOptions = {}): Promise<Explanation> {
  const { dataset, document, study, firstRow } = plan;
  const dates = dataset.history.market.dates.slice(firstRow);
  const { date = dates[dates.length - 1] } = checked(optionsSchema, options, 'options of explain');
  const explainUpTo = dates.findLastIndex((day) => day <= date);
  if (explainUpTo < 0)
    throw new InputError(
      'NO_DECISION',
      `There is no decision on or before ${date}. Give a date from ${dates[0]} on, which is that of the first.`,
    );
  const named = [options.strategy ?? []].flat();
  const listed = plan.strategies.filter(({ listed }) => listed).map(({ name }) => name);
  const { strategies, chosen } = chooseStrategies(plan.strategies, named.length > 0 ? named : listed);
  const shortened = { ...plan, strategies, universes: undefined, capacity: undefined };
  const executor = executorOf(host, (await findRemainingWork(shortened)).workload, dataset);
  try {
    const fromInside = new Map<number, DecisionExplanation | undefined>();
    const onPart: WalkOptions['onPart'] = (i, part) => void fromInside.set(i, part.explanation);
    const walk = { dataset, document, executor, timeout: study.timeout, explainUpTo, keepsWeights: true, onPart };
    const tracks = await walkAll(strategies, walk);
    const explained: StrategyExplanation[] = [];
    for (const [i, track] of tracks.entries()) {
      if (chosen.includes(track.name))
        explained.push(await explainStrategy(track, strategies[i], fromInside.get(i), date, plan));
    }
    const latest = explained.flatMap(({ date }) => date ?? []).sort();
    return { date: latest.at(-1) ?? null, strategies: explained, warnings: plan.warnings };
  } finally {
    await executor.close();
  }
}

async function explainStrategy(
  track: TestedStrategy,
  planned: PlannedStrategy,
  fromInside: DecisionExplanation | undefined,
  upTo: string,
  { dataset: { history } }: Plan,
): Promise<StrategyExplanation> {
  const { name, rebalances, endedOn } = track;
  const ending = endedOn !== undefined && endedOn <= upTo ? [endOf(track)] : [];
  const last = [...Array(rebalances.length).keys()].findLast((k) => rebalances.dateOf(k) <= upTo);
  if (last === undefined) {
    const nothing = { goal: null, riskMeasure: null, assets: [], binding: [], ownLimits: [] };
    return { name, date: null, ...nothing, sentences: ['It has made no decision by then.', ...ending] };
  }
  const rebalance = rebalances.get(last);
  const { date, tradedOn, status, reason, solver, objective, gap, weights } = rebalance;
  const reasonOf = (weight: number) =>
    planned.meta
      ? `${weight === 0 ? 'not held' : 'held'} by what it follows`
      : 'unknown, since the plugin stopped answering';
  const row = history.market.dates.indexOf(date);
  const { notes, ...figures } = fromInside ?? (await explainWeights(weights, row, history, planned.settings, reasonOf));
  const sentences = [
    ...decisionInWords(rebalance, figures, track, planned, history),
    ...pricesInWords(figures, objective),
    ...notes,
    ...ending,
  ];
  return { name, date, tradedOn, status, reason, solver, objective, gap, ...figures, sentences };
}
