// Today's build against an earlier one, as whole commands on one thread, with database and report.
import { median } from '../../src/math/index.js';
import { formatRatio, formatTime, type Finding } from '../measure.js';
import { buildBaseline } from '../release/baseline.js';
import { raceCoordinators } from '../release/coordinator.js';
import { checkObjectives } from '../release/objectives.js';
import { RACES, type Race } from '../release/races.js';
import { sweepOf, syntheticReturns } from '../studies.js';
import { OURS, Workspace, type Usage } from '../workspace.js';

export const ROWS = [...Object.keys(RACES), 'thousand', 'coordinator'];

type Figure = 'ms' | 'processorMs' | 'megabytes';

const MOST_MEGABYTES = 350;
/** The baseline is stopped at this multiple of our time. One of its CDaR windows can take over ten minutes. */
const MOST_GAIN = 60;

export default async function* (rows: readonly string[]): AsyncGenerator<Finding> {
  const home = new Workspace();
  let built: string | undefined;
  const baseline = () => (built ??= buildBaseline(home.folder));
  try {
    for (const row of rows) {
      if (row === 'thousand') yield await thousandCells();
      else if (row === 'coordinator') yield* raceCoordinators(baseline());
      else yield await race(RACES[row], baseline());
    }
  } finally {
    home.close();
  }
}

/** The builds take turns, and each pair gives a ratio, since a shared machine's speed drifts. */
async function race({ work, target, rounds = 1, study: studyOf }: Race, baseline: string): Promise<Finding> {
  const [ours, theirs] = [new Workspace(OURS), new Workspace(baseline)];
  try {
    const study = studyOf((days) => ({
      file: ours.write('returns.csv', syntheticReturns(431, days)),
      kind: 'returns',
    }));
    const pairs: [Usage, Usage][] = [];
    let difference = 0;
    while (pairs.length < rounds) {
      const now = await ours.run(study, '--workers', '1');
      theirs.patience = MOST_GAIN * now.ms;
      const before = await theirs.run(study, '--workers', '1');
      pairs.push([now, before]);
      difference = Math.max(difference, await checkObjectives(ours.database, theirs.database, before.wasStopped));
      if (before.wasStopped) {
        const baseline = `stopped after ${formatTime(before.ms)}`;
        const compared = `${work} (the objectives that it stored within ${difference.toExponential(0)})`;
        const ratio = `over ${MOST_GAIN}× elapsed`;
        return {
          work: compared,
          ours: formatRuns([now]),
          baseline,
          ratio,
          target: `${target}×`,
          met: MOST_GAIN >= target,
        };
      }
    }
    const gain = (key: Figure) => median(pairs.map(([now, before]) => before[key] / now[key]));
    return {
      work: `${work} (objectives within ${difference.toExponential(0)})`,
      ours: formatRuns(pairs.map(([now]) => now)),
      baseline: formatRuns(pairs.map(([, before]) => before)),
      ratio: `${formatRatio(gain('processorMs'))} (${formatRatio(gain('ms'))} elapsed)`,
      target: `${target}×`,
      met: gain('processorMs') >= target,
    };
  } finally {
    ours.close();
    theirs.close();
  }
}

function formatRuns(runs: readonly Usage[]): string {
  const usual = (key: Figure) => median(runs.map((run) => run[key]));
  return `${formatTime(usual('processorMs'))} (${formatTime(usual('ms'))} elapsed), ${Math.round(usual('megabytes'))} MB`;
}

async function thousandCells(): Promise<Finding> {
  const workspace = new Workspace();
  try {
    const usage = await workspace.run(sweepOf('cvar', 'confidence', 1000), '--workers', '1');
    const target = `under ${MOST_MEGABYTES} MB`;
    return { work: '1,000 CVaR cells', ours: formatRuns([usage]), target, met: usage.megabytes < MOST_MEGABYTES };
  } finally {
    workspace.close();
  }
}
