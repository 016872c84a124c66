import type { Targets } from '../../backtest/index.js';
import type { EvaluatedRun, Evaluation } from '../../evaluate/index.js';
import type { Recorder, RepeatKind, RepeatResult, RunOutline } from '../../run/index.js';
import { beginRun, ofThisCode, type BegunRun } from './begin-run.js';
import type { Connection } from './connection.js';
import { openDatabase } from './open.js';
import type { Waiting } from './patience.js';
import { Tracks, type Addition, type StoredTrack } from './tracks.js';

/** At most this much work is lost to a crash. */
const COMMIT_EVERY_MS = 400;
/** More rows are written at once. If they waited, only a full collection of garbage would free them. */
const MOST_WAITING_BYTES = 2 ** 18;

/** Writes one run as it goes, in batches. */
export class SqliteRecorder implements Recorder {
  readonly #tracks: Tracks;
  readonly #batch: Addition[] = [];
  #waitingBytes = 0;
  #lastCommit = performance.now();
  #timer?: NodeJS.Timeout;
  /** All commits so far. After one fails it stays rejected: a later batch would leave a hole in a track. */
  #written = Promise.resolve();

  private constructor(
    private readonly database: Connection,
    outline: RunOutline,
    readonly run: BegunRun,
    private readonly fresh: boolean,
  ) {
    this.#tracks = new Tracks(database, outline);
  }

  static async begin(
    file: string,
    outline: RunOutline,
    { fresh = false, ...waiting }: Waiting & { readonly fresh?: boolean } = {},
  ): Promise<SqliteRecorder> {
    const database = await openDatabase(file, { create: true, ...waiting });
    try {
      return new SqliteRecorder(database, outline, await beginRun(database, outline, fresh), fresh);
    } catch (error) {
      await database.close();
      throw error;
    }
  }

  async restore(position: number, withWeights: boolean): Promise<StoredTrack | undefined> {
    const { id, isOld } = this.run.tracks[position];
    return isOld ? this.#tracks.read(id, withWeights) : undefined;
  }

  /** Waits for a commit that is under way, so that results cannot pile up. */
  append(position: number, addition: Omit<Addition, 'trackId'>): Promise<void> {
    this.#batch.push({ ...addition, trackId: this.run.tracks[position].id });
    for (const piece of Object.values(addition.rows ?? {}).flat()) this.#waitingBytes += piece.length;
    const dueIn = this.#lastCommit + COMMIT_EVERY_MS - performance.now();
    if (dueIn <= 0 || this.#waitingBytes > MOST_WAITING_BYTES) return this.#commit();
    // If this commit fails, the next call says so.
    this.#timer ??= setTimeout(() => void this.#commit().catch(() => undefined), dueIn);
    return this.#written;
  }

  readTargets(position: number): Promise<Targets> {
    return this.#tracks.readTargets(this.run.tracks[position].id);
  }

  /** Each kind has a table of its name. */
  async findRepeat(kind: RepeatKind, reuseKey: string | undefined): Promise<RepeatResult | undefined> {
    if (this.fresh) return undefined;
    const sql = `SELECT outcome FROM ${kind} WHERE reuse_key = ? ORDER BY run_id DESC LIMIT 1`;
    const row = await this.database.first<{ outcome: string }>(sql, ofThisCode(reuseKey));
    return row && (JSON.parse(row.outcome) as RepeatResult);
  }

  addRepeat(kind: RepeatKind, position: number, outcome: RepeatResult, reuseKey: string | undefined): Promise<void> {
    const values = [this.run.id, position, JSON.stringify(outcome), ofThisCode(reuseKey)];
    return this.#commit(() => this.database.all(`REPLACE INTO ${kind} VALUES (?, ?, ?, ?)`, ...values));
  }

  finish({ run, evaluation }: EvaluatedRun): Promise<void> {
    const { database } = this;
    const { id } = this.run;
    return this.#commit(async () => {
      await this.#insertEvaluation(evaluation);
      const warnings = run.warnings.map(({ code, message, asset, date, strategy }, position) => {
        return { run_id: id, position, code, message, asset, date, strategy };
      });
      await database.insert('warnings', warnings);
      for (const [position, { tuning }] of run.strategies.entries()) {
        const sql = 'UPDATE strategies SET tuning = ? WHERE run_id = ? AND position = ?';
        if (tuning) await database.all(sql, JSON.stringify(tuning), id, position);
      }
      const universes = run.universes && { ...run.universes, outcomes: undefined };
      await database.all(
        "UPDATE runs SET status = 'complete', finished_at = ?, frontiers = ?, universes = ?, asset_statistics = ? WHERE id = ?",
        new Date().toISOString(),
        ...[run.frontiers, universes, run.assetStatistics].map((data) => JSON.stringify(data)),
        id,
      );
    });
  }

  async close(): Promise<void> {
    try {
      await (this.#batch.length > 0 ? this.#commit() : this.#written);
    } finally {
      await this.run.lock.release();
      await this.database.close();
    }
  }

  #commit(more?: () => Promise<unknown>): Promise<void> {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#lastCommit = performance.now();
    this.#waitingBytes = 0;
    const batch = this.#batch.splice(0);
    const write = async () => {
      await this.#tracks.write(batch);
      await more?.();
    };
    return (this.#written = this.#written.then(() => this.database.transaction(write)));
  }

  async #insertEvaluation({ strategies, comparisons }: Evaluation): Promise<void> {
    const run_id = this.run.id;
    const metrics = strategies.flatMap(({ name, metrics }) =>
      Object.entries(metrics).map(([metric, value]) => ({ run_id, strategy: name, metric, value })),
    );
    await this.database.insert('metrics', metrics);
    const rows = comparisons.map((comparison) => ({
      run_id,
      strategy: comparison.strategy,
      benchmark: comparison.benchmark,
      sharpe_difference: comparison.sharpeDifference,
      p_value: comparison.pValue,
      adjusted_p_value: comparison.adjustedPValue,
    }));
    await this.database.insert('comparisons', rows);
    const regressions = strategies.flatMap(({ name, factors }) => {
      if (!factors) return [];
      const { alpha, tStatistic: t_statistic, rSquared: r_squared, betas } = factors;
      return { run_id, strategy: name, alpha, t_statistic, r_squared, betas: JSON.stringify(betas) };
    });
    await this.database.insert('factor_regressions', regressions);
  }
}
