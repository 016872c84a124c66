import { evaluate } from '../evaluate/evaluate.js';
import type { EvaluationOptions } from '../evaluate/options.js';
import type { Run } from '../evaluate/run.js';
import type { Waiting } from '../store/patience.js';
import type { Outcome } from './execute.js';

export const optionsOf = (run: Run) => (run.study as { evaluation?: EvaluationOptions }).evaluation;

export async function readRuns(db: string, ids: readonly (number | undefined)[], waiting?: Waiting): Promise<Run[]> {
  const [{ readDatabase }, { readRun }] = await Promise.all([import('../store/read.js'), import('../store/runs.js')]);
  return readDatabase(db, (database) => Promise.all(ids.map((id) => readRun(database, id))), waiting);
}

/** The statistics are computed again, from the stored returns and with the study's seed. */
export async function storedOutcome(db: string, id?: number, waiting?: Waiting): Promise<Outcome> {
  const [run] = await readRuns(db, [id], waiting);
  return { run, evaluation: evaluate(run, optionsOf(run)) };
}
