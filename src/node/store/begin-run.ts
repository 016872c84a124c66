import type { RunOutline } from '../../run/index.js';
import { fingerprint } from '../files/package.js';
import type { Connection } from './connection.js';
import { factorsInPeriod } from './factor-returns.js';
import { clearDeadLocks, lockRun, type RunLock } from './run-lock.js';

export interface BegunRun {
  readonly id: number;
  readonly isResumed: boolean;
  /** The study's last run, where another version of the code left that unfinished. */
  readonly restarts?: number;
  /** For each strategy: its track, and whether an earlier run began that. */
  readonly tracks: readonly { readonly id: number; readonly isOld: boolean }[];
  readonly lock: RunLock;
}

/** Another version of the code may compute other numbers, so its keys never match. */
export const ofThisCode = (key: string | undefined): string | undefined => key && `${fingerprint()} ${key}`;

/** Takes over the same command's unfinished run or starts a new one, and gives each strategy a track. */
export async function beginRun(database: Connection, outline: RunOutline, fresh: boolean): Promise<BegunRun> {
  let lock: RunLock | undefined;
  const begun = database.transaction(async () => {
    const running = await clearDeadLocks(database);
    const unfinished = await database.all<{ id: number }>(
      "SELECT id FROM runs WHERE status = 'unfinished' AND resume_key = ? ORDER BY id DESC",
      ofThisCode(outline.resumeKey),
    );
    const abandoned = unfinished.find((run) => !fresh && !running.has(run.id));
    const restarts = await leftByOtherCode(database, outline, running);
    const reusable = fresh ? new Map<string, number>() : await reusableTracks(database, outline, running);
    if (abandoned) await database.all('DELETE FROM strategies WHERE run_id = ?', abandoned.id);
    const id = abandoned?.id ?? (await createRun(database, outline));

    const tracks = [];
    for (const { initialWealth, ...strategy } of outline.strategies) {
      const reuseKey = ofThisCode(strategy.reuseKey);
      const old = reusable.get(reuseKey ?? '');
      // Two strategies may be the same but for their names, and must not both write to one track.
      reusable.delete(reuseKey ?? '');
      const row = { status: 'unfinished', initial_wealth: initialWealth, reuse_key: reuseKey };
      tracks.push({ id: old ?? (await database.create('tracks', row)), isOld: old !== undefined });
    }
    await insertStrategies(database, id, outline, tracks);
    if (abandoned) await dropUnusedTracks(database);
    lock = await lockRun(database, id);
    return { id, isResumed: abandoned !== undefined, restarts, tracks, lock };
  });
  return begun.catch(async (error: unknown) => {
    await lock?.release();
    throw error;
  });
}

async function leftByOtherCode(database: Connection, { title }: RunOutline, running: ReadonlySet<number>) {
  const sql = 'SELECT id, status, resume_key AS key FROM runs WHERE title = ? ORDER BY id DESC LIMIT 1';
  const last = await database.first<{ id: number; status: string; key: string }>(sql, title);
  const isLeft = last?.status === 'unfinished' && !running.has(last.id) && !last.key.startsWith(fingerprint());
  return isLeft ? last.id : undefined;
}

export const dropUnusedTracks = (database: Connection): Promise<void> =>
  database.script('DELETE FROM tracks WHERE id NOT IN (SELECT track_id FROM strategies)');

/** By key, the latest finished track, or else the latest that no living process is writing. */
async function reusableTracks(
  database: Connection,
  { strategies }: RunOutline,
  running: ReadonlySet<number>,
): Promise<Map<string, number>> {
  const rows = await database.all<{ id: number; status: string; reuse_key: string; runs: string }>(
    `SELECT t.id, t.status, t.reuse_key, json_group_array(s.run_id) AS runs
     FROM tracks t JOIN strategies s ON s.track_id = t.id
     WHERE t.reuse_key IN (SELECT value FROM json_each(?)) GROUP BY t.id ORDER BY t.status <> 'unfinished', t.id`,
    JSON.stringify(strategies.map(({ reuseKey }) => ofThisCode(reuseKey))),
  );
  const isFree = (runs: string) => !(JSON.parse(runs) as number[]).some((run) => running.has(run));
  const free = rows.filter(({ status, runs }) => status !== 'unfinished' || isFree(runs));
  return new Map(free.map((row) => [row.reuse_key, row.id]));
}

async function createRun(database: Connection, outline: RunOutline): Promise<number> {
  const id = await database.create('runs', {
    title: outline.title,
    status: 'unfinished',
    started_at: new Date().toISOString(),
    version: outline.version,
    study: JSON.stringify(outline.study),
    data_hash: outline.dataHash,
    assets: JSON.stringify(outline.assets),
    frequency: outline.frequency,
    periods_per_year: outline.periodsPerYear,
    benchmark: outline.benchmark,
    resume_key: ofThisCode(outline.resumeKey),
  });
  const dates = outline.dates.map((date, k) => ({
    run_id: id,
    date,
    risk_free: outline.riskFree[k - 1],
    price_index: outline.priceIndex?.[k],
    factor_returns: outline.factors && k > 0 ? factorsInPeriod(outline.factors, k - 1) : null,
  }));
  await database.insert('dates', dates);
  return id;
}

function insertStrategies(
  database: Connection,
  id: number,
  outline: RunOutline,
  tracks: BegunRun['tracks'],
): Promise<void> {
  const rows = outline.strategies.map(({ name, use, params, listed, cell, stages }, position) => ({
    run_id: id,
    position,
    name,
    plugin: use,
    params: JSON.stringify(params),
    listed: Number(listed),
    cell: JSON.stringify(cell),
    stages: JSON.stringify(stages),
    track_id: tracks[position].id,
  }));
  return database.insert('strategies', rows);
}
