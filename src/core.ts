// `tailwalk/core`: studies on arrays and on files' bytes, wherever JavaScript runs. Everything exported here is promised.
import { memoryFiles, type FileContents } from './data/index.js';
import type { Highs } from './optimize/index.js';
import {
  allocateToday,
  evaluateSeries,
  explainPlan,
  resultOf,
  runPlan,
  type AllocateOptions,
  type Allocations,
  type ExplainOptions,
  type Explanation,
  type Result,
  type RunControl,
  type SeriesStudy,
} from './run/index.js';
import { planStudy, readStudyFile, StudyDocument, type Study } from './study/index.js';

export * from './analysis/api.js';
export * from './api.js';

/** What the core is handed in place of a machine. */
export interface CoreOptions {
  /** The files that the study names: bytes or text, by path. */
  readonly files?: FileContents;
  /** The loaded `highs` package, as the fallback solver. */
  readonly highs?: Highs;
}

function documentOf(study: Study | SeriesStudy | string, contents?: FileContents): StudyDocument {
  const files = memoryFiles(contents);
  return typeof study === 'string' ? readStudyFile(files, study) : new StudyDocument(study, files);
}

/**
 * Runs a study on this thread. It is an object, or the path of a study in `files`.
 *
 * @example await runStudy({ data: 'prices.csv', strategies: ['cvar'] }, { files: { 'prices.csv': bytes } });
 */
export async function runStudy(study: Study | string, options: CoreOptions & RunControl = {}): Promise<Result> {
  const plan = await planStudy(documentOf(study, options.files), 'test');
  for (const message of plan.notices) options.onEvent?.({ type: 'notice', message });
  return resultOf(await runPlan(plan, { highs: options.highs }, options));
}

/** Each strategy's target weights on the data's last date; with `holdings`, the orders too. */
export async function allocate(
  study: Study | string,
  { files, highs, ...options }: CoreOptions & AllocateOptions = {},
): Promise<Allocations> {
  return allocateToday(await planStudy(documentOf(study, files), 'allocate'), { highs }, options);
}

/** Each strategy's last decision on or before a date: its weights with their reasons and risks, and the limits that bind. */
export async function explain(
  study: Study | string,
  { files, highs, ...options }: CoreOptions & ExplainOptions = {},
): Promise<Explanation> {
  return explainPlan(await planStudy(documentOf(study, files), 'test'), { highs }, options);
}

/** The statistics for return series that were made elsewhere. */
export async function evaluateReturns(study: SeriesStudy, { files }: Pick<CoreOptions, 'files'> = {}): Promise<Result> {
  return resultOf(await evaluateSeries(documentOf(study, files), {}));
}
