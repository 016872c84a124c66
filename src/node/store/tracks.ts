// A track's rows, written and read. Numbers go in and come out bit for bit, so that a resumed run equals an unbroken one.
import { deserialize, serialize } from 'node:v8';
import {
  Journal,
  type AccountPeriod,
  type Delisting,
  type Ending,
  type Expectation,
  type Rebalance,
  type WalkEvent,
} from '../../backtest/index.js';
import type { Checkpoint, Progress, Segment } from '../../run/index.js';
import { ByAsset } from './by-asset.js';
import type { Connection, Value } from './connection.js';

/** A stretch of one track. No later run may reuse one that ended by accident. */
export type Addition = Omit<Segment, 'milliseconds'> & { readonly trackId: number };

export type StoredTrack = Progress & { readonly initialWealth: number };

type Nullable<Row> = {
  [Key in keyof Row]-?: Exclude<Row[Key], undefined> | (undefined extends Row[Key] ? null : never);
};
type RebalanceRow = Nullable<Omit<Rebalance, 'weights' | 'tradedWeights' | 'expected'>> &
  (Expectation | Record<keyof Expectation, null>) & { weights: string; tradedWeights: string | null };

interface TrackRow {
  status: Ending['status'] | 'unfinished';
  initial_wealth: number;
  ended_on: string | null;
  reason: string | null;
  caveat: string | null;
  contributions: string;
  final_weights: string | null;
  spectrum: string | null;
  checkpoint: Buffer | null;
}

export class Tracks {
  readonly #byAsset: ByAsset;
  readonly #dateBefore: ReadonlyMap<string, string>;

  constructor(
    private readonly database: Connection,
    { assets, dates }: { readonly assets: readonly string[]; readonly dates: readonly string[] },
  ) {
    this.#byAsset = new ByAsset(assets);
    this.#dateBefore = new Map(dates.map((date, k) => [date, dates[k - 1]]));
  }

  async write(additions: readonly Addition[]): Promise<void> {
    const rows = { periods: [], rebalances: [], delistings: [] } as Record<string, Record<string, Value>[]>;
    const checkpoints = new Map<number, unknown>();
    for (const { trackId, events, checkpoint, isAccident } of additions) {
      if (checkpoint) checkpoints.set(trackId, checkpoint);
      if (isAccident) await this.database.all('UPDATE tracks SET reuse_key = NULL WHERE id = ?', trackId);
      for (const event of events) {
        if (event.type === 'period') rows.periods.push(this.#periodRow(trackId, event));
        else if (event.type === 'rebalance') rows.rebalances.push(this.#rebalanceRow(trackId, event.rebalance));
        else if (event.type === 'delisting') rows.delistings.push({ track_id: trackId, ...event.delisting });
        else {
          checkpoints.delete(trackId);
          await this.#end(trackId, event.ending);
        }
      }
    }
    for (const table in rows) await this.database.insert(table, rows[table]);
    for (const [id, checkpoint] of checkpoints) {
      await this.database.all('UPDATE tracks SET checkpoint = ? WHERE id = ?', serialize(checkpoint), id);
    }
  }

  async read(id: number): Promise<StoredTrack> {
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
    const journal = new Journal();
    for (const row of periods) journal.periods.push(row);
    const weights = this.#byAsset.decodeAll(rebalances.map((row) => row.weights));
    for (const [i, row] of rebalances.entries()) {
      const tradedWeights = row.tradedWeights ? this.#byAsset.decodeAll([row.tradedWeights])[0] : undefined;
      journal.record({ type: 'rebalance', rebalance: { ...rebalanceOf(row, weights[i]), tradedWeights } });
    }
    for (const row of delistings) journal.delistings.push(row);
    journal.ending = this.#ending(track);
    const checkpoint = track.checkpoint ? (deserialize(track.checkpoint) as Checkpoint) : undefined;
    return { journal, initialWealth: track.initial_wealth, checkpoint };
  }

  #periodRow(trackId: number, { date, period, trades }: WalkEvent & { type: 'period' }): Record<string, Value> {
    return {
      track_id: trackId,
      start_date: this.#dateBefore.get(date),
      end_date: date,
      flow: period.flow,
      traded: period.traded,
      trading_cost: period.tradingCost,
      holding_cost: period.holdingCost,
      gross_return: period.grossReturn,
      net_return: period.netReturn,
      wealth: period.wealth,
      trades: trades && this.#byAsset.encode(trades),
    };
  }

  #rebalanceRow(trackId: number, rebalance: Rebalance): Record<string, Value> {
    return {
      track_id: trackId,
      date: rebalance.date,
      traded_on: rebalance.tradedOn,
      status: rebalance.status,
      reason: rebalance.reason,
      solver: rebalance.solver,
      objective: rebalance.objective,
      gap: rebalance.gap,
      expected_mean: rebalance.expected?.mean,
      expected_stdev: rebalance.expected?.stdev,
      expected_var95: rebalance.expected?.var95,
      expected_cvar95: rebalance.expected?.cvar95,
      turnover: rebalance.turnover,
      selected: rebalance.selected,
      weights: this.#byAsset.encode(rebalance.weights),
      traded_weights: rebalance.tradedWeights && this.#byAsset.encode(rebalance.tradedWeights),
    };
  }

  async #end(id: number, ending: Ending): Promise<void> {
    const { status, endedOn, reason, caveats, contributions, finalWeights, spectrum } = ending;
    const [parts, weights] = [contributions, finalWeights].map((values) => this.#byAsset.encode(values));
    const caveat = JSON.stringify(caveats);
    await this.database.all(
      `UPDATE tracks SET status = ?, ended_on = ?, reason = ?, caveat = ?, contributions = ?, final_weights = ?,
         spectrum = ?, checkpoint = NULL WHERE id = ?`,
      ...[status, endedOn, reason, caveat, parts, finalWeights.length ? weights : null, JSON.stringify(spectrum), id],
    );
  }

  #ending(row: TrackRow): Ending | undefined {
    if (row.status === 'unfinished') return undefined;
    // A series that was made elsewhere holds no assets.
    const list = (json: string | null) =>
      json === null || row.final_weights === null ? [] : [...this.#byAsset.decodeAll([json])[0]];
    return {
      status: row.status,
      endedOn: row.ended_on ?? undefined,
      reason: row.reason ?? undefined,
      caveats: row.caveat === null ? undefined : (JSON.parse(row.caveat) as Ending['caveats']),
      contributions: list(row.contributions),
      finalWeights: list(row.final_weights),
      spectrum: row.spectrum === null ? undefined : (JSON.parse(row.spectrum) as number[]),
    };
  }
}

function rebalanceOf(row: RebalanceRow, weights: Float64Array): Rebalance {
  return {
    date: row.date,
    tradedOn: row.tradedOn,
    weights,
    status: row.status,
    reason: row.reason ?? undefined,
    solver: row.solver ?? undefined,
    objective: row.objective ?? undefined,
    gap: row.gap ?? undefined,
    selected: row.selected ?? undefined,
    expected: row.mean === null ? null : { mean: row.mean, stdev: row.stdev, var95: row.var95, cvar95: row.cvar95 },
    turnover: row.turnover,
  };
}
