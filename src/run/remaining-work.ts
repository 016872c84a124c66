// What a run can take from earlier ones, and what is left to do.
import { counted, listed } from '../common/index.js';
import { sum } from '../math/index.js';
import { pluginsOf, type Plan, type PlannedStrategy } from '../study/index.js';
import { estimateSeconds, roughly } from './expected-time.js';
import type { Recorder, RepeatKind, RepeatResult, Workload } from './host.js';
import { trackKey } from './keys.js';
import { repeatsOf, type Repeat } from './repeats.js';
import type { Executor } from './tasks/task.js';
import { taskOf, weightKeepers, type Progress } from './walk-all.js';

export interface RemainingWork {
  readonly repeats: readonly Repeat[];
  /** For each strategy and each repeat, what the database holds. */
  readonly earlier: readonly (Progress | undefined)[];
  readonly outcomes: readonly (RepeatResult | undefined)[];
  readonly workload: Workload;
  /** All the periods still to walk, those of meta-strategies too. */
  readonly periods: number;
  /** Undefined where the run is not stored. */
  readonly stored?: Recorder['run'];
}

export async function findRemainingWork(plan: Plan, recorder?: Recorder, keepsWeights = true): Promise<RemainingWork> {
  const { strategies, dataset, firstRow, study } = plan;
  const earlier: (Progress | undefined)[] = [];
  for (const [position, withWeights] of weightKeepers(strategies, keepsWeights).entries())
    earlier.push(await recorder?.restore(position, withWeights));
  const repeats = repeatsOf(plan);
  const outcomes: (RepeatResult | undefined)[] = [];
  for (const { kind, reuseKey } of repeats) outcomes.push(await recorder?.findRepeat(kind, reuseKey));

  const whole = dataset.history.market.dates.length - 1 - firstRow;
  const open = repeats.filter((_, i) => !outcomes[i]);
  const elsewhere = sum(open.map(({ periods }) => periods));
  const left = earlier.map((walk) => elsewhere + (walk?.journal.ending ? 0 : whole - (walk?.journal.step ?? 0)));
  const workload = strategies.flatMap((strategy, i) => {
    const task = taskOf(strategy, study);
    return task && (left[i] > 0 || !earlier[i]?.journal.ending)
      ? [{ task, periods: left[i], walks: 1 + open.length }]
      : [];
  });
  return { repeats, earlier, outcomes, workload, periods: sum(left), stored: recorder?.run };
}

/** What to tell the user before the work starts. A sweep is timed on a few trial steps. */
export async function announce(plan: Plan, work: RemainingWork, local: Executor, isQueued: boolean): Promise<string[]> {
  const { strategies, universes, capacity, dataset } = plan;
  const cells = strategies.filter(({ cell }) => cell).length;
  const count = strategies.filter(({ listed }) => listed).length;
  const { dates } = dataset.history.market;
  let summary = `Testing ${strategiesOf(count)}${cells > 0 ? ` (${counted(cells, 'grid cell')})` : ''}`;
  summary += ` on ${counted(dates.length - 1 - plan.firstRow, 'period')} from ${dates[plan.firstRow]}`;
  if (universes) summary += `, and on ${counted(universes.draws.length, 'other universe')}`;
  summary += capacity ? `, and at ${counted(capacity.length, 'size')} of account.` : '.';
  const seconds =
    cells > 0 || work.repeats.length > 0 ? await estimateSeconds(work.workload, dataset, local) : undefined;
  if (seconds !== undefined) summary += ` Expected time: ${roughly(seconds)}${isQueued ? ' on one core' : ''}.`;
  return [summary, ...reuseNotices(plan, work)];
}

const strategiesOf = (count: number) => (count === 1 ? '1 strategy' : `${count} strategies`);

function reuseNotices(plan: Plan, { repeats, earlier, outcomes, stored }: RemainingWork): string[] {
  const namesWhere = (holds: (strategy: PlannedStrategy, i: number) => unknown) =>
    plan.strategies.filter(holds).map(({ name }) => name);
  const reused = namesWhere((_, i) => earlier[i]?.journal.ending);
  const continued = namesWhere((_, i) => earlier[i]?.checkpoint);
  const unsure = namesWhere(
    (strategy) => stored && pluginsOf(strategy).some((one) => one.source.kind === 'file') && !trackKey(strategy, plan),
  );
  const reusedOf = (which: RepeatKind) => repeats.filter(({ kind }, i) => kind === which && outcomes[i]).length;
  const [universes, sizes] = [reusedOf('universes'), reusedOf('sizes')];
  const notices = [
    stored?.isResumed && `Resuming run ${stored.id}.`,
    stored?.restarts && `Another version of tailwalk left run ${stored.restarts} unfinished, so this run starts again.`,
    reused.length > 0 &&
      `Reused ${strategiesOf(reused.length)} from the database (--fresh computes all): ${listed(reused)}.`,
    continued.length > 0 && `Going on from a checkpoint with ${strategiesOf(continued.length)}.`,
    universes > 0 && `Reused ${counted(universes, 'universe')} from the database.`,
    sizes > 0 && `Reused ${counted(sizes, 'size')} of account from the database.`,
    unsure.length > 0 &&
      `Never reused, as the plugin may read files, packages, the clock or chance: ${listed(unsure)}.`,
  ];
  return notices.filter((notice) => typeof notice === 'string');
}
