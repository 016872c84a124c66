// The fifteen-strategy study as one command, and studies that are long or wide.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { loadMarket } from '../../src/data/index.js';
import { WindowSource } from '../../src/estimate/index.js';
import { evaluate } from '../../src/evaluate/index.js';
import { mean } from '../../src/math/index.js';
import { lookback, proportionalHazard, wang } from '../../src/measures/index.js';
import { diskFiles } from '../../src/node/index.js';
import { readStoredRun } from '../../src/node/store/index.js';
import { limitsFor } from '../../src/optimize/index.js';
import type { Study } from '../../src/study/index.js';
import { atMostTimes, medianTime, type Finding } from '../measure.js';
import { FIFTEEN, syntheticReturns } from '../studies.js';
import { solveSquaredProgram } from '../textbook.js';
import { formatUsage, Workspace } from '../workspace.js';

export default async function* (): AsyncGenerator<Finding> {
  const workspace = new Workspace();
  try {
    yield* fifteen(workspace);
    yield* large(workspace);
  } finally {
    workspace.close();
  }
}

async function* fifteen(workspace: Workspace): AsyncGenerator<Finding> {
  const ms = await medianTime(() => workspace.run(FIFTEEN));
  yield atMostTimes(
    5,
    '15 strategies as one command, with database and report',
    ms,
    await squaredSolveTime(),
    'one T² solve',
  );

  const { run } = await readStoredRun(join(workspace.folder, '0.db'), 1);
  yield atMostTimes(
    0.25,
    'Its evaluation, on a first call',
    await medianTime(() => evaluate(run), 1),
    ms,
    'the command',
  );
  const megabytes = statSync(join(workspace.folder, 'report.html')).size / 1e6;
  yield { work: 'Its report', ours: `${megabytes.toFixed(2)} MB`, target: 'under 3 MB', met: megabytes < 3 };
}

/** The mean over three distortions and three windows of the study. */
async function squaredSolveTime(): Promise<number> {
  const { market } = await loadMarket(FIFTEEN.data, diskFiles());
  const source = new WindowSource(market);
  const windows = [99, 299, 499].map((row) => source.at(row, FIFTEEN.window, [...market.assets.keys()]));
  const solves = [wang(0.85), proportionalHazard(0.5), lookback(0.5)].flatMap(({ g }) =>
    windows.map((window) => solveSquaredProgram(window, g, limitsFor(FIFTEEN.constraints, window))),
  );
  return mean(solves.map(({ ms }) => ms));
}

async function* large(workspace: Workspace): AsyncGenerator<Finding> {
  const study = (assets: number, days: number, window: number, frequency: 'daily' | 'weekly'): Study => {
    const file = workspace.write(`${assets}-${days}.csv`, syntheticReturns(assets, days));
    return { ...FIFTEEN, data: { file, kind: 'returns', frequency }, window };
  };
  const wide = await workspace.run(study(431, 2500, 100, 'weekly'));
  const [short, long] = [
    await workspace.run(study(20, 1050, 250, 'daily')),
    await workspace.run(study(20, 8250, 250, 'daily')),
  ];
  for (const [work, usage] of [
    ['431 assets, weekly, 400 windows of 100', wide],
    ['20 assets, daily, 8,000 windows of 250', long],
  ] as const) {
    yield {
      work: `15 strategies, ${work}`,
      ours: formatUsage(usage),
      target: 'under 1 GB',
      met: usage.megabytes < 1000,
    };
  }
  yield atMostTimes(11, 'Ten times the windows: 8,000', long.ms, short.ms, '800 windows');
}
