// What a queue costs beside local threads. The `release` suite measures its coordinator.
import { startQueue } from '../local-queue.js';
import { atMostTimes, type Finding } from '../measure.js';
import { LONG } from '../studies.js';
import { Workspace } from '../workspace.js';

export default async function* (): AsyncGenerator<Finding> {
  const workspace = new Workspace();
  try {
    const url = await startQueue(workspace);
    const local = await workspace.run(LONG, '--workers', '2');
    const queued = await workspace.run(LONG, '--queue', url);
    yield atMostTimes(1.25, 'A long study on 2 queue workers', queued.ms, local.ms, '2 local threads');
  } finally {
    workspace.close();
  }
}
