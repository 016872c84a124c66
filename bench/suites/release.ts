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

const MOST_MEGABYTES = 350;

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
      pairs.push([await ours.run(study, '--workers', '1'), await theirs.run(study, '--workers', '1')]);
      difference = Math.max(difference, await checkObjectives(ours.database, theirs.database));
    }
    const gain = (key: keyof Usage) => median(pairs.map(([now, before]) => before[key] / now[key]));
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
  const usual = (key: keyof Usage) => median(runs.map((run) => run[key]));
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
