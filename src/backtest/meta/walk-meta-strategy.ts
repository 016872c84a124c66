import type { History } from '../../data/index.js';
import { sum } from '../../math/index.js';
import { Expectations } from '../expectation.js';
import type { Journal } from '../journal.js';
import type { Policy } from '../policy.js';
import { RollingWindows } from '../rolling-windows.js';
import type { Settings } from '../settings.js';
import type { Track } from '../track.js';
import { initialState, Walk, type Today } from '../walk.js';
import type { MetaStrategy } from './meta-strategy.js';
import { bestSoFar, blend, type Mix, type Switch, type Tuning } from './mixes.js';
import { UnderlyingStrategy } from './underlying-strategy.js';

const NOTHING_TO_FOLLOW = 'No strategy that it follows has made a decision of its own.';

/** Walks a strategy that holds what others hold, in an account of its own. `walked` has one entry for each of `meta.underlying`. */
export async function walkMetaStrategy(
  meta: MetaStrategy,
  walked: readonly { readonly track: Track; readonly settings: Settings }[],
  history: History,
  settings: Settings,
  journal: Journal,
  today?: Today,
): Promise<Tuning | undefined> {
  const underlying = walked.map(({ track, settings }) => new UnderlyingStrategy(track, history, settings));
  const followed: Switch[] = [];
  const mix =
    meta.kind === 'blend'
      ? blend(underlying, meta.shares, history, settings)
      : bestSoFar(underlying, meta.params, history, settings, followed);
  const policy = mirror(mix, history, settings);
  // The underlying strategies' trades have waited out the lag already.
  const unlagged = { ...settings, rebalance: { ...settings.rebalance, lag: 0 } };
  const walk = new Walk(history, unlagged, initialState(history, settings), journal, today);
  while (!walk.ended) await walk.advance(policy);
  return meta.kind === 'tuned' ? { candidates: walked.map(({ track }) => track.name), followed } : undefined;
}

function mirror(mix: Mix, history: History, settings: Settings): Policy {
  const windows = new RollingWindows(history, settings.window);
  const expectations = new Expectations(history);
  return {
    async decide(position) {
      const { row } = position;
      const { parts, isDue } = mix(position);
      const living = parts.filter(({ strategy }) => strategy.isAliveOn(row));
      if (living.length === 0) return { stop: 'Every strategy that it follows has ended.' };
      const oneEnded = parts.some(({ strategy }) => !strategy.isAliveOn(row) && strategy.isAliveOn(row - 1));
      if (!isDue && !oneEnded && !living.some(({ strategy }) => strategy.tradesOn(row))) return undefined;

      const total = sum(living.map(({ share }) => share));
      const weights = new Float64Array(position.weights.length);
      for (const { strategy, share } of living)
        strategy.weightsOn(row).forEach((weight, j) => (weights[j] += (share / total) * weight));
      const isOwn = !living.every(({ strategy }) => strategy.neverDecidedBy(row));
      return {
        holds: false,
        ...(isOwn ? { status: 'ok' } : { status: 'fallback', reason: NOTHING_TO_FOLLOW }),
        weights,
        expected: expectations.of(weights, windows.span(row).firstRow, row),
      };
    },
  };
}
