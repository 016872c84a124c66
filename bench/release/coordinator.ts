// What one coordinator can feed follows from its own processor time, while workers in other processes compute.
// Tasks are counted in Redis and time in the process, so that every build is measured in the same way.
import { Redis } from 'ioredis';
import { startQueue } from '../local-queue.js';
import { formatRatio, formatTime, type Finding } from '../measure.js';
import { LONG } from '../studies.js';
import { OURS, Workspace } from '../workspace.js';
import { checkObjectives, periodsIn } from './objectives.js';

const TARGET = 5;

/** Seldom, since waking up takes processor time too. */
const NOTE_TIMES = `{
  const times = [];
  setInterval(() => times.push({ at: Date.now(), ...process.cpuUsage() }), 250).unref();
  process.on('exit', () => require('fs').writeFileSync('times.json', JSON.stringify(times)));
}`;

export async function* raceCoordinators(baseline: string): AsyncGenerator<Finding> {
  const workspaces = [OURS, baseline].map((build) => new Workspace(build, NOTE_TIMES));
  try {
    const [ours, theirs] = [await coordinate(workspaces[0]), await coordinate(workspaces[1])];
    await checkObjectives(workspaces[0].database, workspaces[1].database);
    const compare = (work: string, key: keyof typeof ours, format = formatTime): Finding => {
      const ratio = formatRatio(theirs[key] / ours[key]);
      return { work, ours: format(ours[key]), baseline: format(theirs[key]), ratio };
    };
    yield {
      ...compare('Tasks a second through one coordinator: 150 Wang cells', 'msPerTask', (ms) => (1000 / ms).toFixed(0)),
      target: `${TARGET}×`,
      met: theirs.msPerTask / ours.msPerTask >= TARGET,
    };
    // A task is cut by time, so a quicker solver puts more periods in each.
    yield compare('Its processor time for each period stored', 'msPerPeriod');
    yield compare('Its whole command, with evaluation and report', 'processorMs');
  } finally {
    for (const workspace of workspaces) workspace.close();
  }
}

async function coordinate(workspace: Workspace) {
  const url = await startQueue(workspace);
  const redis = new Redis(url);
  try {
    const replies: number[] = [];
    await redis.config('SET', 'notify-keyspace-events', 'Kl');
    await redis.psubscribe('__keyspace@0__:tailwalk:replies:*');
    redis.on('pmessage', (_pattern, _key, event) => event.endsWith('push') && replies.push(Date.now()));
    const { processorMs } = await workspace.run(LONG, '--queue', url);

    // Only while replies come in: starting, the evaluation and the report do not limit the workers.
    const times = workspace
      .readJson<(NodeJS.CpuUsage & { at: number })[]>('times.json')
      .filter(({ at }) => at >= replies[0] && at <= replies[replies.length - 1]);
    if (times.length < 2) throw new Error(`${replies.length} replies came too quickly to be measured.`);
    const [first, last] = [times[0], times[times.length - 1]];
    const tasks = replies.filter((at) => at > first.at && at <= last.at).length;
    const msPerTask = (last.user + last.system - first.user - first.system) / 1000 / tasks;
    return {
      msPerTask,
      msPerPeriod: (msPerTask * replies.length) / (await periodsIn(workspace.database)),
      processorMs,
    };
  } finally {
    redis.disconnect();
  }
}
