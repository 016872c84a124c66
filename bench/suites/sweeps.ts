// Threads, storage and reuse on a long study, and the growth of a sweep.
import { pathToFileURL } from 'node:url';
import { packagePath } from '../../src/node/index.js';
import { atMostTimes, formatRatio, formatTime, medianTime, type Finding } from '../measure.js';
import { LONG, sweepOf } from '../studies.js';
import { Workspace } from '../workspace.js';

export default async function* (): AsyncGenerator<Finding> {
  const workspace = new Workspace();
  try {
    yield* threadsAndReuse(workspace);
    yield await storing(workspace);
    const [hundred, thousand] = [
      await workspace.run(sweepOf('cvar', 'confidence', 100)),
      await workspace.run(sweepOf('cvar', 'confidence', 1000)),
    ];
    yield atMostTimes(11, '1,000 CVaR cells', thousand.ms, hundred.ms, '100 cells');
  } finally {
    workspace.close();
  }
}

async function* threadsAndReuse(workspace: Workspace): AsyncGenerator<Finding> {
  const one = await workspace.run(LONG, '--workers', '1');
  const two = await workspace.run(LONG, '--workers', '2', '--db', 'kept.db');
  const gain = one.ms / two.ms;
  const times = { ours: formatTime(two.ms), baseline: `${formatTime(one.ms)}, 1 worker` };
  yield { work: 'A long study on 2 workers', ...times, ratio: formatRatio(gain), target: '1.6×', met: gain >= 1.6 };
  yield await machineGain(workspace);
  const again = await workspace.run(LONG, '--workers', '2', '--db', 'kept.db');
  yield atMostTimes(0.25, 'The same study again, unchanged', again.ms, two.ms, 'the first run');
}

/** Shared cores may be less than twice as fast as one, whatever runs on them. */
async function machineGain(workspace: Workspace): Promise<Finding> {
  const loop =
    'const a = new Float64Array(2000); for (let k = 0; k < 2e6; k++) for (let i = 0; i < 2000; i++) a[i] += k;';
  const script = workspace.write('spin.cjs', loop);
  const spin = () => workspace.node(script);
  const alone = await medianTime(spin, 3);
  const together = await medianTime(() => Promise.all([spin(), spin()]), 3);
  const times = { ours: formatTime(together), baseline: `${formatTime(2 * alone)}, in turn` };
  return {
    work: "The machine's own gain: two bare loops at once",
    ...times,
    ratio: formatRatio((2 * alone) / together),
  };
}

async function storing(workspace: Workspace): Promise<Finding> {
  const library = pathToFileURL(packagePath('dist/src/index.js')).href;
  const script = workspace.write(
    'script.mjs',
    `import { runStudy } from '${library}'; await runStudy(${JSON.stringify(LONG)}, { db: process.argv[2] });`,
  );
  const [inMemory, stored] = [await workspace.node(script), await workspace.node(script, 'stored.db')];
  return atMostTimes(1.15, 'A long study, stored', stored.ms, inMemory.ms, 'in memory');
}
