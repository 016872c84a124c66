import { groupBy, InputError, type Warning } from '../../common/index.js';
import type { CapacityResult, Run, TestedStrategy, UniverseResult } from '../../evaluate/index.js';
import { settingDifferences } from '../../run/index.js';
import { dropUnusedTracks } from './begin-run.js';
import type { Connection } from './connection.js';
import { factorsFrom } from './factor-returns.js';
import { clearDeadLocks, runsInProgress } from './run-lock.js';
import { Tracks } from './tracks.js';

export interface RunSummary {
  readonly run: number;
  readonly title: string;
  readonly status: 'complete' | 'running' | 'unfinished';
  readonly startedAt: string;
  readonly strategies: number;
  readonly from: string;
  readonly to: string;
  /** Its value, in words, of each setting that is not the same in all the runs of its title. */
  readonly differences: Readonly<Record<string, string>>;
}

interface RunRow {
  id: number;
  title: string;
  status: 'complete' | 'unfinished';
  version: string;
  study: string;
  data_hash: string;
  assets: string;
  frequency: Run['frequency'];
  periods_per_year: number;
  benchmark: string;
  frontiers: string;
  universes: string | null;
  asset_statistics: string | null;
}

interface DateRow {
  date: string;
  risk_free: number;
  price_index: number | null;
  factor_returns: string | null;
}

interface StrategyRow {
  name: string;
  plugin: string;
  params: string;
  listed: number;
  cell: string | null;
  tuning: string | null;
  stages: string | null;
  track_id: number;
}

type SummaryRow = Omit<RunSummary, 'differences'> & Record<'study' | 'dataHash' | 'results', string>;

export async function listRuns(database: Connection): Promise<RunSummary[]> {
  const rows = await database.all<SummaryRow>(
    `SELECT id AS run, title, status, started_at AS startedAt,
       (SELECT count(*) FROM strategies WHERE run_id = id AND listed) AS strategies,
       (SELECT min(date) FROM dates WHERE run_id = id) AS "from", (SELECT max(date) FROM dates WHERE run_id = id) AS "to",
       study, data_hash AS dataHash,
       (SELECT json_group_array(value) FROM metrics WHERE run_id = id AND metric = 'totalReturn') AS results
     FROM runs ORDER BY id`,
  );
  const running = await runsInProgress(database);
  const summaries = [...groupBy(rows, ({ title }) => title).values()].flatMap((namesakes) => {
    const differences = settingDifferences(
      namesakes.map(({ run, study, dataHash, results }) => ({
        id: run,
        study: JSON.parse(study) as unknown,
        dataHash,
        results: JSON.parse(results) as (number | null)[],
      })),
    );
    return namesakes.map(({ run, title, status, startedAt, strategies, from, to }): RunSummary => ({
      run,
      title,
      status: running.has(run) ? 'running' : status,
      startedAt,
      strategies,
      from,
      to,
      differences: Object.fromEntries(differences.map(({ setting, values }) => [setting, values[run]])),
    }));
  });
  return summaries.sort((a, b) => a.run - b.run);
}

/** A complete run; with no `id`, the latest. */
export function readRun(database: Connection, id?: number): Promise<Run> {
  return database.transaction(async () => {
    const row = await findRun(database, id);
    if (row.status !== 'complete') {
      throw new InputError(
        'UNFINISHED_RUN',
        `Run ${row.id} in ${database.file} is unfinished. Run its study again to finish it.`,
      );
    }
    const select = <Row>(columns: string, table: string, order = 'position') =>
      database.all<Row>(`SELECT ${columns} FROM ${table} WHERE run_id = ? ORDER BY ${order}`, row.id);
    const days = await select<DateRow>('*', 'dates', 'date');
    const outline = { assets: JSON.parse(row.assets) as string[], dates: days.map(({ date }) => date) };
    const tracks = new Tracks(database, outline);
    const strategies: TestedStrategy[] = [];
    for (const stored of await select<StrategyRow>('*', 'strategies'))
      strategies.push(await readStrategy(tracks, stored, outline.dates));
    const warnings = await select<Warning>('code, message, asset, date, strategy', 'warnings');
    const outcomesIn = async <Outcome>(table: string) =>
      (await select<{ outcome: string }>('outcome', table)).map(({ outcome }) => JSON.parse(outcome) as Outcome);
    const sizes = await outcomesIn<CapacityResult>('sizes');
    const universes = parsed<NonNullable<Run['universes']>>(row.universes);
    return {
      id: row.id,
      title: row.title,
      version: row.version,
      study: JSON.parse(row.study) as unknown,
      dataHash: row.data_hash,
      ...outline,
      frequency: row.frequency,
      periodsPerYear: row.periods_per_year,
      riskFree: days.slice(1).map(({ risk_free }) => risk_free),
      priceIndex: days.some((day) => day.price_index !== null) ? days.map((day) => day.price_index) : undefined,
      factors: factorsFrom(days.map((day) => day.factor_returns)),
      strategies,
      benchmark: row.benchmark,
      warnings: warnings.map(withoutNulls),
      frontiers: JSON.parse(row.frontiers) as Run['frontiers'],
      universes: universes && { ...universes, outcomes: await outcomesIn<UniverseResult>('universes') },
      capacity: sizes.length > 0 ? sizes : undefined,
      assetStatistics: parsed(row.asset_statistics),
    };
  }, 'read');
}

/** Each trade of a run as its strategy, date, asset and amount. */
export async function readTrades(database: Connection, id: Run['id']): Promise<(string | number)[][]> {
  const periods = await database.all<{ name: string; date: string; trades: string }>(
    `SELECT name, start_date AS date, trades FROM strategies JOIN periods USING (track_id)
     WHERE run_id = ? AND trades IS NOT NULL ORDER BY position, date`,
    id,
  );
  return periods.flatMap(({ name, date, trades }) =>
    Object.entries(JSON.parse(trades) as Record<string, number>).map((trade) => [name, date, ...trade]),
  );
}

/** Deletes all of the runs or none. A track that another run shares stays. */
export function deleteRuns(database: Connection, ids: readonly number[]): Promise<void> {
  return database.transaction(async () => {
    const running = await clearDeadLocks(database);
    for (const id of new Set(ids)) {
      if (running.has((await findRun(database, id)).id)) {
        throw new InputError('RUN_IN_PROGRESS', `Run ${id} in ${database.file} is still running. Stop it first.`);
      }
      await database.all('DELETE FROM runs WHERE id = ?', id);
    }
    await dropUnusedTracks(database);
  });
}

async function findRun(database: Connection, id: number | undefined): Promise<RunRow> {
  const row = await (id === undefined
    ? database.first<RunRow>("SELECT * FROM runs ORDER BY status = 'complete' DESC, id DESC LIMIT 1")
    : database.first<RunRow>('SELECT * FROM runs WHERE id = ?', id));
  if (row) return row;
  const missing = id === undefined ? 'no runs' : `no run ${id}`;
  throw new InputError('UNKNOWN_RUN', `${database.file} has ${missing}. "tailwalk runs" lists what it has.`);
}

async function readStrategy(tracks: Tracks, row: StrategyRow, dates: readonly string[]): Promise<TestedStrategy> {
  const { journal, initialWealth } = await tracks.read(row.track_id, true);
  return {
    ...journal.toTrack(row.name, initialWealth, dates),
    use: row.plugin,
    params: JSON.parse(row.params) as TestedStrategy['params'],
    listed: row.listed === 1,
    cell: parsed(row.cell),
    tuning: parsed(row.tuning),
    stages: parsed(row.stages),
  };
}

const parsed = <Data>(json: string | null): Data | undefined =>
  json === null ? undefined : (JSON.parse(json) as Data);

const withoutNulls = <Row extends object>(row: Row): Row =>
  Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null)) as Row;
