// The library's counterparts of the commands. Each returns what its command prints with --json.
import type { EvaluatedRun } from '../evaluate/index.js';
import {
  compareStoredRuns,
  evaluateSeries,
  explainPlan,
  resultOf,
  type Allocations,
  type ExplainOptions,
  type Explanation,
  type Result,
  type RunControl,
  type SeriesStudy,
} from '../run/index.js';
import { planStudy, StudyDocument, type Study } from '../study/index.js';
import { allocateOnNode, type NodeAllocateOptions } from './allocate-on-node.js';
import { nodeHost, runOnNode, type HostOptions } from './node-host.js';
import { filesIn, openStudy } from './open-study.js';
import { checkReportFile, writeReport } from './report-file.js';
import { readRunsToCompare, readStoredRun } from './store/index.js';
import { loadPluginFile } from './threads/plugin-file.js';

interface ReportOptions {
  /** Where to write the HTML report. Default: nowhere. */
  readonly out?: string;
}

/** How `runStudy` works, and which files it writes. */
export interface RunOptions extends HostOptions, RunControl, ReportOptions {}

/** The paths in a study object start at the working directory. */
const documentOf = async (study: Study | string): Promise<StudyDocument> =>
  typeof study === 'string' ? (await openStudy(study)).document : new StudyDocument(study, filesIn());

async function deliver(
  { out, db }: ReportOptions & { db?: string },
  produce: () => Promise<EvaluatedRun>,
): Promise<Result> {
  if (out !== undefined) checkReportFile(out, db);
  const evaluated = await produce();
  if (out !== undefined) writeReport(out, evaluated);
  return resultOf(evaluated);
}

/**
 * Runs a study, given as an object or by its path. It writes no file unless `db` or `out` names one.
 *
 * @example const { verdict } = await runStudy({ data: { dates, assets, returns }, window: 52, strategies: ['cvar'] });
 */
export const runStudy = (study: Study | string, options: RunOptions = {}): Promise<Result> =>
  deliver(options, async () => {
    const plan = await planStudy(await documentOf(study), 'test', loadPluginFile);
    for (const message of plan.notices) options.onEvent?.({ type: 'notice', message });
    return runOnNode(plan, options);
  });

/** Each strategy's target weights on the data's last date; with `holdings`, or the path of a file of them, the orders too. */
export async function allocate(study: Study | string, options: NodeAllocateOptions = {}): Promise<Allocations> {
  const plan = await planStudy(await documentOf(study), 'allocate', loadPluginFile);
  return allocateOnNode(plan, options);
}

/** Each strategy's last decision on or before a date: its weights with their reasons and risks, and the limits that bind. */
export async function explain(
  study: Study | string,
  { workers, ...options }: ExplainOptions & Pick<RunOptions, 'workers'> = {},
): Promise<Explanation> {
  return explainPlan(await planStudy(await documentOf(study), 'test', loadPluginFile), nodeHost({ workers }), options);
}

/** The statistics and the report for return series that were made elsewhere. */
export const evaluateReturns = (
  study: SeriesStudy,
  options: ReportOptions & Pick<RunOptions, 'db'> = {},
): Promise<Result> =>
  deliver(options, () => evaluateSeries(new StudyDocument(study, filesIn()), nodeHost({ db: options.db })));

/** A stored run; by default, the latest that is complete. */
export const loadRun = (db: string, run?: number, options: ReportOptions = {}): Promise<Result> =>
  deliver({ ...options, db }, () => readStoredRun(db, run));

/** The strategies of several stored runs, tested against one benchmark on the dates that the runs share. */
export const compareRuns = (
  db: string,
  runs: readonly number[],
  options: ReportOptions & { readonly benchmark?: string } = {},
): Promise<Result> =>
  deliver({ ...options, db }, async () => compareStoredRuns(await readRunsToCompare(db, runs), options.benchmark));
