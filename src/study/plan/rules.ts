import type { Rules } from '../../backtest/index.js';
import type { Path, StudyDocument } from '../document/document.js';

/** `over` replaces `base` key by key within each section, and a list whole. A window given as a number is its length. */
export function mergeRules(base: Rules, over: Rules): Rules {
  const asMapping = (window: Rules['window']) => (typeof window === 'number' ? { length: window } : window);
  return {
    window: merged(asMapping(base.window), asMapping(over.window)),
    select: over.select ?? base.select,
    unselected: over.unselected ?? base.unselected,
    safeAsset: over.safeAsset === undefined ? base.safeAsset : over.safeAsset,
    estimator: merged(base.estimator, over.estimator),
    constraints: merged(base.constraints, over.constraints),
    rebalance: merged(base.rebalance, over.rebalance),
    costs: merged(base.costs, over.costs),
    cash: merged(base.cash, over.cash),
    onFailure: over.onFailure ?? base.onFailure,
  };
}

function merged<Section extends object>(base: Section | undefined, over: Section | undefined): Section {
  const given = Object.entries(over ?? {}).filter(([, value]) => value !== undefined);
  return { ...base, ...Object.fromEntries(given) } as Section;
}

/** Only where both are written together: a strategy may well set `never` over the study's band. */
export function refuseIdleBand({ rebalance }: Rules, path: Path, document: StudyDocument): void {
  if (rebalance?.every !== 'never' || rebalance.band === undefined) return;
  const cure = 'To trade only when a weight leaves the band, leave out every.';
  throw document.refusal([...path, 'rebalance', 'band'], `has no effect where every is never. ${cure}`);
}
