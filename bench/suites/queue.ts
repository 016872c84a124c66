// Needs redis-server, which it starts on loopback.
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { diskFiles } from '../../src/node/index.js';
import { QueueExecutor } from '../../src/node/queue/index.js';
import { SqliteRecorder } from '../../src/node/store/index.js';
import { outlineOf, walkAll, type Segment, type WalkedPart } from '../../src/run/index.js';
import { planStudy, StudyDocument } from '../../src/study/index.js';
import { atMostTimes, formatTime, type Finding } from '../measure.js';
import { LONG } from '../studies.js';
import { Workspace } from '../workspace.js';

export default async function* (): AsyncGenerator<Finding> {
  const workspace = new Workspace();
  try {
    const port = await freePort();
    const url = `redis://127.0.0.1:${port}`;
    await workspace.serve(
      'redis-server',
      ['--port', `${port}`, '--bind', '127.0.0.1', '--save', ''],
      'Ready to accept',
    );
    const local = await workspace.run(LONG, '--workers', '2');
    await Promise.all(
      [1, 2].map(() => workspace.serve('tailwalk', ['worker', '--queue', url, '--workers', '1'], 'Ready for jobs')),
    );
    const queued = await workspace.run(LONG, '--queue', url);
    yield atMostTimes(1.25, 'A long study on 2 queue workers', queued.ms, local.ms, '2 local threads');
    yield* ceiling(url, workspace);
  } finally {
    workspace.close();
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** This process coordinates the study. Its processor time for each task, with storing, bounds what it can feed. */
async function* ceiling(url: string, workspace: Workspace): AsyncGenerator<Finding> {
  const plan = await planStudy(new StudyDocument(LONG, diskFiles('.')), 'test');
  const executor = await QueueExecutor.connect(url, () => undefined);
  const recorder = await SqliteRecorder.begin(join(workspace.folder, 'ceiling.db'), outlineOf(plan));
  let [tasks, computing] = [0, 0];
  const store = (position: number, part: WalkedPart & Partial<Segment>) => {
    tasks++;
    computing += part.milliseconds ?? 0;
    return recorder.append(position, part);
  };
  const before = process.cpuUsage();
  await walkAll(plan.strategies, {
    dataset: plan.dataset,
    document: plan.document,
    executor,
    timeout: plan.study.timeout,
    keepsWeights: false,
    store,
  });
  await recorder.close();
  const { user, system } = process.cpuUsage(before);
  await executor.close();

  const coordinating = (user + system) / 1000;
  yield { work: "The coordinator's ceiling", ours: `${Math.round((1000 * tasks) / coordinating)} tasks a second` };
  yield {
    work: 'Worker threads that it can feed',
    ours: `${Math.floor(computing / coordinating)}`,
    baseline: `${formatTime(computing / tasks)} for a task`,
  };
}
