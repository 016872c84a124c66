import { Journal, stretchOfSeries, type Track } from '../../backtest/index.js';
import type { Market } from '../../data/index.js';
import { RowWriter } from '../rows/stored-rows.js';
import type { Needs, WalkedPart } from './task.js';

const writers = new WeakMap<Market, RowWriter>();

/** A journal that keeps enough to meet the needs. */
export const journalFor = ({ rows, weights, trades }: Needs, { assets }: Market, from = 0): Journal =>
  new Journal(assets.length, { weights: rows || weights, trades: rows || trades }, from);

/** What is needed of that journal, and no more. */
export function partOf(journal: Journal, needs: Needs, market: Market, firstRow: number): WalkedPart {
  const stretch = journal.toStretch();
  if (!needs.rows) return stretch;
  const writer = writers.get(market) ?? new RowWriter(market.assets, market.dates);
  writers.set(market, writer);
  return {
    ...stretch,
    rows: writer.rowsOf(stretch, firstRow),
    rebalances: needs.weights ? stretch.rebalances : { ...stretch.rebalances, targets: undefined },
    trades: needs.trades ? stretch.trades : undefined,
  };
}

/** A series from elsewhere, ready to store in a run with these dates. */
export function partOfSeries(series: Track, dates: readonly string[]): WalkedPart {
  const stretch = stretchOfSeries(series);
  return { ...stretch, rows: new RowWriter([], dates).rowsOf(stretch) };
}
