// The statistics of a stored run are computed again, from its returns.
import { InputError } from '../../common/index.js';
import { withEvaluation, type EvaluatedRun, type Run } from '../../evaluate/index.js';
import type { Waiting } from './patience.js';
import { readDatabase } from './read.js';
import { readRun } from './runs.js';

export const readStoredRun = async (db: string, id?: number, waiting?: Waiting): Promise<EvaluatedRun> =>
  withEvaluation(await readDatabase(db, (database) => readRun(database, id), waiting));

export async function readRunsToCompare(db: string, ids: readonly number[], waiting?: Waiting): Promise<Run[]> {
  if (new Set(ids).size !== ids.length || ids.length < 2)
    throw new InputError('BAD_OPTIONS', 'Name two or more different runs, as in: tailwalk compare 1 2');
  return readDatabase(db, (database) => Promise.all(ids.map((id) => readRun(database, id))), waiting);
}
