// A track's rows, written and read. Numbers go in and come out bit for bit, so that a resumed run equals an unbroken one.
import { deserialize, serialize } from 'node:v8';
import {
  Journal,
  type AccountPeriod,
  type Decided,
  type Delisting,
  type Ending,
  type Expectation,
  type Rebalance,
  type Targets,
} from '../../backtest/index.js';
import { STORED_COLUMNS, type Checkpoint, type Progress, type WalkedPart } from '../../run/index.js';
import { ByAsset } from './by-asset.js';
import type { Connection } from './connection.js';
import { recoverAttribution } from './recover-attribution.js';

/** A stretch of one track. No later run may reuse one that ended by accident. */
export type Addition = WalkedPart & { readonly trackId: number };

export type StoredTrack = Progress & { readonly initialWealth: number };

type Nullable<Row> = {
  [Key in keyof Row]-?: Exclude<Row[Key], undefined> | (undefined extends Row[Key] ? null : never);
};
type RebalanceRow = Nullable<Omit<Rebalance, 'weights' | 'tradedWeights' | 'expected'>> &
  (Expectation | Record<keyof Expectation, null>) &
  WeightsRow;

interface WeightsRow {
  weights: string;
  tradedWeights: string | null;
}

interface TrackRow {
  status: Ending['status'] | 'unfinished';
  initial_wealth: number;
  ended_on: string | null;
  reason: string | null;
  caveat: string | null;
  gains: string | null;
  contributions: string | null;
  interest: number;
  costs: number;
  final_weights: string | null;
  spectrum: string | null;
  checkpoint: Buffer | null;
}

/** SQLite takes the rows apart itself, three times as quickly as the driver binds their values. */
const INSERTS = Object.entries(STORED_COLUMNS).map(([table, columns]) => {
  const values = columns.map((_, i) => `jsonb_extract(value, '$[${i}]')`);
  const sql = `INSERT INTO ${table} (track_id, ${columns.join()}) SELECT ?, ${values.join()} FROM jsonb_each(CAST(? AS TEXT))`;
  return { table: table as keyof typeof STORED_COLUMNS, sql };
});

export class Tracks {
  readonly #assets: number;
  readonly #byAsset: ByAsset;
  readonly #stepOf: ReadonlyMap<string | null, number>;

  constructor(
    private readonly database: Connection,
    { assets, dates }: { readonly assets: readonly string[]; readonly dates: readonly string[] },
  ) {
    this.#assets = assets.length;
    this.#byAsset = new ByAsset(assets);
    this.#stepOf = new Map(dates.map((date, k) => [date, k]));
  }

  async write(additions: readonly Addition[]): Promise<void> {
    const { database } = this;
    const checkpoints = new Map<number, Checkpoint | undefined>();
    for (const { trackId, rows, delistings, ending, checkpoint, isAccident } of additions) {
      if (!rows) throw new Error('A part of a backtest came without its rows.');
      for (const { table, sql } of INSERTS)
        for (const piece of rows[table]) await database.repeat(sql, [trackId, piece]);
      await database.insert(
        'delistings',
        delistings.map((delisting) => ({ track_id: trackId, ...delisting })),
      );
      if (isAccident) await database.all('UPDATE tracks SET reuse_key = NULL WHERE id = ?', trackId);
      if (ending) await this.#end(trackId, ending);
      checkpoints.set(trackId, checkpoint);
    }
    for (const [id, checkpoint] of checkpoints) {
      if (checkpoint)
        await database.repeat('UPDATE tracks SET checkpoint = ? WHERE id = ?', [serialize(checkpoint), id]);
    }
  }

  async read(id: number, withWeights: boolean): Promise<StoredTrack> {
    const [[track], periods, rebalances, delistings] = await Promise.all([
      this.database.all<TrackRow>('SELECT * FROM tracks WHERE id = ?', id),
      this.database.all<AccountPeriod>(
        `SELECT flow, traded, trading_cost AS tradingCost, holding_cost AS holdingCost, net_return AS netReturn,
           gross_return AS grossReturn, wealth FROM periods WHERE track_id = ? ORDER BY start_date`,
        id,
      ),
      this.database.all<RebalanceRow>(
        `SELECT date, traded_on AS tradedOn, weights, traded_weights AS tradedWeights,
           status, reason, solver, objective, gap, turnover, selected,
           expected_mean AS mean, expected_stdev AS stdev, expected_var95 AS var95, expected_cvar95 AS cvar95
         FROM rebalances WHERE track_id = ? ORDER BY date`,
        id,
      ),
      this.database.all<Delisting>(
        'SELECT date, asset, proceeds, loss FROM delistings WHERE track_id = ? ORDER BY rowid',
        id,
      ),
    ]);
    const journal = new Journal(this.#assets, { weights: withWeights });
    for (const row of periods) journal.addPeriod(row);
    const weights = new Float64Array(this.#assets);
    for (const row of rebalances) {
      const tradedWeights = row.tradedWeights ? this.#byAsset.decode(row.tradedWeights) : undefined;
      const decided = decidedOf(row, this.#byAsset.decode(row.weights, weights), tradedWeights);
      const [step, tradeStep] = [this.#stepOf.get(row.date) as number, this.#stepOf.get(row.tradedOn) ?? null];
      journal.addRebalance(step, tradeStep, decided, row.turnover);
    }
    for (const row of delistings) journal.delistings.push(row);
    const ending = this.#ending(track);
    journal.ending = ending && {
      ...ending,
      attribution:
        ending.attribution ?? (await recoverAttribution(ending, track.initial_wealth, periods, () => this.#trades(id))),
    };
    const checkpoint = track.checkpoint ? (deserialize(track.checkpoint) as Checkpoint) : undefined;
    return { journal, initialWealth: track.initial_wealth, checkpoint };
  }

  async readTargets(id: number): Promise<Targets> {
    const sql = 'SELECT weights, traded_weights AS tradedWeights FROM rebalances WHERE track_id = ? ORDER BY date';
    const rows = await this.database.all<WeightsRow>(sql, id);
    const n = this.#assets;
    const targets = { weights: new Float64Array(rows.length * n), tradedWeights: new Map<number, Float64Array>() };
    rows.forEach(({ weights, tradedWeights }, k) => {
      this.#byAsset.decode(weights, targets.weights.subarray(k * n, (k + 1) * n));
      if (tradedWeights) targets.tradedWeights.set(k, this.#byAsset.decode(tradedWeights));
    });
    return targets;
  }

  async #trades(id: number): Promise<Float64Array[]> {
    const sql = 'SELECT trades FROM periods WHERE track_id = ? AND trades IS NOT NULL ORDER BY start_date';
    return (await this.database.all<{ trades: string }>(sql, id)).map(({ trades }) => this.#byAsset.decode(trades));
  }

  async #end(id: number, ending: Ending): Promise<void> {
    const { status, endedOn, reason, caveats, attribution, contributions, finalWeights, spectrum } = ending;
    const parts = contributions && this.#byAsset.encode(contributions);
    const weights = finalWeights.length > 0 ? this.#byAsset.encode(finalWeights) : null;
    const money = [attribution && this.#byAsset.encode(attribution.assets), attribution?.cash, attribution?.costs];
    const caveat = JSON.stringify(caveats);
    await this.database.repeat(
      `UPDATE tracks SET status = ?, ended_on = ?, reason = ?, caveat = ?, gains = ?, interest = ?, costs = ?,
         contributions = ?, final_weights = ?, spectrum = ?, checkpoint = NULL WHERE id = ?`,
      [status, endedOn, reason, caveat, ...money, parts, weights, JSON.stringify(spectrum), id],
    );
  }

  #ending(row: TrackRow): Ending | undefined {
    if (row.status === 'unfinished') return undefined;
    // A series that was made elsewhere holds no assets.
    const list = (json: string | null) => (json === null ? [] : [...this.#byAsset.decode(json)]);
    return {
      status: row.status,
      endedOn: row.ended_on ?? undefined,
      reason: row.reason ?? undefined,
      caveats: row.caveat === null ? undefined : (JSON.parse(row.caveat) as Ending['caveats']),
      attribution: row.gains === null ? undefined : { assets: list(row.gains), cash: row.interest, costs: row.costs },
      contributions: row.contributions === null ? undefined : list(row.contributions),
      finalWeights: list(row.final_weights),
      spectrum: row.spectrum === null ? undefined : (JSON.parse(row.spectrum) as number[]),
    };
  }
}

function decidedOf(row: RebalanceRow, weights: Float64Array, tradedWeights?: Float64Array): Decided {
  return {
    weights,
    tradedWeights,
    status: row.status,
    reason: row.reason ?? undefined,
    solver: row.solver ?? undefined,
    objective: row.objective ?? undefined,
    gap: row.gap ?? undefined,
    selected: row.selected ?? undefined,
    expected: row.mean === null ? null : { mean: row.mean, stdev: row.stdev, var95: row.var95, cvar95: row.cvar95 },
  };
}
