import type { Vector } from '../math/index.js';
import type { Remark } from './caveats.js';
import type { Decided } from './rebalances.js';

/** Where a walk stands on one date. Arrays have one entry for each asset of the market. */
export interface WalkPosition {
  /** Periods since the first decision. */
  readonly step: number;
  readonly row: number;
  /** The drifted weights. */
  readonly weights: Vector;
  /** Before the date's trades, and with its flow. */
  readonly wealth: number;
  /** The target last traded to. Undefined before the first purchase. */
  readonly lastTarget?: Vector;
  /** The latest target whose trades are still to come. */
  readonly pendingTarget?: Vector;
  /** The `exposure` of the decision behind the pending target, or else the last. */
  readonly exposure?: number;
  /** The data's last date, on which `allocate` wants a decision whatever the schedule. */
  readonly isToday: boolean;
}

export interface Decision extends Decided {
  /** Nothing is to be traded, and `weights` are the drifted ones. */
  readonly holds: boolean;
  /** Whether `maxTurnover` binds its trade. It does not where a strategy made the weights without the optimiser. */
  readonly isBound?: boolean;
  /** The factor by which `cash` and `select` scaled the strategy's own weights. */
  readonly exposure?: number;
  readonly remarks?: readonly Remark[];
}

/** Ends the walk as failed, for this reason. */
export interface WalkStop {
  readonly stop: string;
}

/** Decides when and to what a walk trades. */
export interface Policy {
  /** Undefined where no decision is due. */
  decide(position: WalkPosition): Promise<Decision | WalkStop | undefined>;
  /** The decision of `row` as it may be traded, after a lag, from the `drifted` weights. Not asked for the first purchase. */
  fill?(decision: Decision, row: number, drifted: Vector, exposure?: number): Decision | WalkStop;
}
