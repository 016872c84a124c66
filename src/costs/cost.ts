import type { z } from 'zod';
import type { Member, ParamsOf, Warning } from '../common/index.js';
import type { History } from '../data/index.js';
import type { Vector } from '../math/index.js';
import type { Term } from '../terms/index.js';

/** What is known when a trade is made. */
export interface TradeDate {
  readonly row: number;
  /** An asset's standard deviation for one day, from the window of the latest decision. NaN with under two returns. */
  readonly dailyStdev: (column: number) => number;
}

/** Why a study is refused, with the path of the key under `costs`. */
export interface CostRefusal {
  readonly path: readonly string[];
  readonly problem: string;
  readonly code: string;
}

/** A trade that is being decided, from the weights `from` of the market's `columns`, which are shares of `wealth`. */
export interface PlannedTrade {
  readonly columns: readonly number[];
  readonly from: Vector;
  readonly wealth: number;
  readonly on: TradeDate;
}

/** The cost of buying (or, negative, selling) an amount of money of one asset on one date: convex, and least, 0, at 0. */
export interface TradingCost {
  value(amount: number, column: number, on: TradeDate): number;
  /** The derivative by the amount. At a kink, either side's. */
  slope(amount: number, column: number, on: TradeDate): number;
  /** The same cost as a share of the wealth, in the weights that are traded to. */
  term(trade: PlannedTrade): Term;
  /** Why it cannot price a trade of this much money in each asset of the market. */
  refusal?(amounts: Vector, on: TradeDate): CostRefusal | undefined;
  /** Why its price for such a trade is in doubt. */
  remark?(amounts: Vector, on: TradeDate): Warning | undefined;
}

/** What an account pays. A forced sale pays as any other does, after its `delistingLoss`. */
export interface Charges {
  readonly trading?: TradingCost;
  /** Money for each order. It is not convex, so the optimiser cannot weigh it. */
  readonly feePerTrade?: number;
  readonly minTrade?: number;
  /** Money a year, for holding this much money in each asset. */
  readonly holding?: (holdings: Vector, wealth: number) => number;
  readonly delistingLoss?: number;
}

/** Listed in `all.ts`, its `params` are keys of the study's `costs`. */
export interface Cost<Shape extends z.ZodRawShape> extends Member<string, Shape> {
  charges(params: ParamsOf<Shape>, history: History): Charges;
  /** For a report's assumptions, such as "10 basis points of each trade". Nothing where it is not charged. */
  inWords(params: ParamsOf<Shape>): string | false;
  /** The series of values that it reads, with the path of the key under `costs` that names it. */
  reads?(params: ParamsOf<Shape>): { readonly name: string; readonly path: readonly string[] } | undefined;
  refusal?(params: ParamsOf<Shape>, history: History): CostRefusal | undefined;
  /** About a value that is likely meant in another unit. `eligible` counts the assets of the first decision. */
  warning?(
    params: ParamsOf<Shape>,
    strategy: { name: string; initialWealth: number; eligible(): number },
  ): Warning | undefined;
}

export const defineCost = <Shape extends z.ZodRawShape>(cost: Cost<Shape>) => cost;
