// A quick answer counts only if it is the same answer.
import { Connection } from '../../src/node/store/index.js';

const TOLERANCE = 1e-7;
/** An objective nearer to 0 than this is compared as if it were of this size. */
const LEAST_SIZE = 1e-3;

async function select<Row>(database: string, sql: string): Promise<Row[]> {
  const connection = await Connection.open(database, { access: 'read' });
  return connection.all<Row>(sql).finally(() => connection.close());
}

async function objectivesIn(database: string): Promise<Map<string, number>> {
  const rows = await select<{ name: string; date: string; objective: number }>(
    database,
    'SELECT name, date, objective FROM strategies JOIN rebalances USING (track_id) WHERE objective IS NOT NULL',
  );
  return new Map(rows.map(({ name, date, objective }) => [`${name} on ${date}`, objective]));
}

/** The largest relative difference between the objectives in two databases of one study. It throws if they disagree. */
export async function checkObjectives(ourDatabase: string, theirDatabase: string, isPartial = false): Promise<number> {
  const [ours, theirs] = [await objectivesIn(ourDatabase), await objectivesIn(theirDatabase)];
  if (theirs.size === 0 || (!isPartial && ours.size !== theirs.size))
    throw new Error(`We stored ${ours.size} objectives, and the baseline ${theirs.size}.`);
  let largest = 0;
  for (const [decision, expected] of theirs) {
    const found = ours.get(decision) ?? NaN;
    const difference = Math.abs(found - expected) / Math.max(Math.abs(expected), LEAST_SIZE);
    if (!(difference <= TOLERANCE))
      throw new Error(`The objective of ${decision} is ${found}, but ${expected} in the baseline.`);
    largest = Math.max(largest, difference);
  }
  return largest;
}

/** Of all the strategies together. */
export async function periodsIn(database: string): Promise<number> {
  const [{ periods }] = await select<{ periods: number }>(database, 'SELECT count(*) AS periods FROM periods');
  return periods;
}
