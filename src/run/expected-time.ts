import type { Dataset } from '../data/index.js';
import { mean, sum } from '../math/index.js';
import type { Workload } from './host.js';
import { kindOfTask, type Executor, type Task } from './tasks/task.js';

const MOST_SAMPLES = 6;
/** The length of each round's trials. */
const STEPS = [4, 16, 64];
/** Code is many times slower until it has been compiled, so trials go on for this share of the expected time. */
const TRIAL_SHARE = 0.03;
const LONGEST_TRIALS_MS = 2500;
/** What storing and evaluating one period of one strategy roughly takes. */
const OVERHEAD_MS = 0.02;

/** The seconds that a workload takes, from ever longer trials of a few of its walks. */
export async function estimateSeconds(
  workload: Workload,
  dataset: Dataset,
  executor: Executor,
): Promise<number | undefined> {
  const { threads = 1 } = executor;
  // A strategy object may keep variables outside its `state`, which a trial would disturb.
  const walks = workload.filter(({ task }) => kindOfTask(task) !== 'object');
  const count = Math.min(MOST_SAMPLES, walks.length);
  if (count === 0) return undefined;
  const samples = Array.from({ length: count }, (_, i) => walks[Math.floor(((i + 0.5) * walks.length) / count)].task);
  const periods = sum(workload.map((work) => work.periods));

  const trial = async (task: Task, step: number) => {
    const { from, to, milliseconds } = await executor.run({ ...task, failAt: { step, reason: 'A trial.' } }, dataset);
    return { milliseconds, perPeriod: milliseconds / Math.max(1, to - from) };
  };
  let expected = Infinity;
  let spent = 0;
  // The first round also loads code, so it is never the last unless it was slow.
  const budget = (round: number) => Math.min(round < 2 ? Infinity : TRIAL_SHARE * expected, LONGEST_TRIALS_MS);
  for (let round = 0; spent < budget(round); round++) {
    const steps = STEPS[round] ?? STEPS.at(-1);
    const trials = [];
    for (let from = 0; from < count; from += executor.capacity) {
      trials.push(
        ...(await Promise.all(samples.slice(from, from + executor.capacity).map((task) => trial(task, steps)))),
      );
    }
    // At least a millisecond, so that trials which end at once do not go on for ever.
    spent += Math.max(1, sum(trials.map(({ milliseconds }) => milliseconds)) / threads);
    expected = Math.min(expected, periods * (mean(trials.map(({ perPeriod }) => perPeriod)) / threads + OVERHEAD_MS));
  }
  return expected / 1000;
}

export function roughly(seconds: number): string {
  if (seconds < 1.5) return 'about a second';
  const [count, unit] =
    seconds < 90 ? [seconds, 'seconds'] : seconds < 5400 ? [seconds / 60, 'minutes'] : [seconds / 3600, 'hours'];
  return `about ${Number(Math.round(count).toPrecision(2))} ${unit}`;
}
