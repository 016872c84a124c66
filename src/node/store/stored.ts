import { evaluate, type EvaluationOptions, type Run } from '../../evaluate/index.js';
import type { EvaluatedRun } from '../../run/index.js';
import type { Waiting } from './patience.js';

export const optionsOf = (run: Run) => (run.study as { evaluation?: EvaluationOptions }).evaluation;

export async function readRuns(db: string, ids: readonly (number | undefined)[], waiting?: Waiting): Promise<Run[]> {
  const [{ readDatabase }, { readRun }] = await Promise.all([import('./read.js'), import('./runs.js')]);
  return readDatabase(db, (database) => Promise.all(ids.map((id) => readRun(database, id))), waiting);
}

/** The statistics are computed again, from the stored returns and with the study's seed. */
export async function readStoredRun(db: string, id?: number, waiting?: Waiting): Promise<EvaluatedRun> {
  const [run] = await readRuns(db, [id], waiting);
  return { run, evaluation: evaluate(run, optionsOf(run)) };
}
