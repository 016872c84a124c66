import type { Window } from '../estimate/index.js';
import type { Limits } from '../optimize/index.js';
import type { StrategyAnswer } from './answer.js';
import type { Decision, WalkPosition } from './policy.js';
import type { SelectedSpan } from './rolling-windows.js';
import type { StrategyCall } from './strategy-call.js';

/** One date's window and the study's rules on it. */
export interface DecisionInputs {
  readonly window: Window;
  readonly limits: Limits;
}

/** How the strategy was asked and what it answered, as far as that got. */
export interface Exchange {
  inputs?: DecisionInputs;
  call?: StrategyCall;
  answer?: StrategyAnswer;
}

/** All that went into one decision. */
export interface DecisionRecord extends Readonly<Exchange> {
  readonly position: WalkPosition;
  readonly span: SelectedSpan;
  readonly decision: Decision;
  /** Whether `maxTurnover` kept it from the weights that were first decided on. */
  readonly isCut: boolean;
}
