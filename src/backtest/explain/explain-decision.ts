import { messageOf } from '../../common/index.js';
import type { History } from '../../data/index.js';
import { privateCopy, type Window } from '../../estimate/index.js';
import type { Vector } from '../../math/index.js';
import { variance, type Term } from '../../terms/index.js';
import type { DecisionRecord } from '../decision-record.js';
import { RollingWindows, type WindowSpan } from '../rolling-windows.js';
import type { Settings } from '../settings.js';
import type { LoadedStrategy } from '../strategy-policy.js';
import { bindingOf, optimumOf } from './binding.js';
import type { DecisionExplanation } from './explanation.js';
import { circumstancesOf, commonReason, reasonInWindow } from './reasons.js';
import { figuresByAsset, type AssetFigures } from './risk-shares.js';

const KINKED = 'This risk has kinks, where it can be divided in more than one way. The shares are one of those ways.';

interface Risks {
  readonly riskMeasure: string | null;
  readonly figures: ReadonlyMap<string, AssetFigures>;
  readonly notes: readonly string[];
}

const NO_RISKS: Risks = { riskMeasure: null, figures: new Map(), notes: [] };

export async function explainDecision(
  record: DecisionRecord,
  history: History,
  settings: Settings,
  { strategy, params, trusted, estimator }: LoadedStrategy,
): Promise<DecisionExplanation> {
  const { decision, span, position, inputs, answer, isCut } = record;
  const windows = new RollingWindows(history, settings.window, settings.estimator);
  const eligible = windows.span(position.row).columns;
  const columns = eligible.filter((j) => span.columns.includes(j) || decision.weights[j] !== 0);
  const riskOf = (window: Window, weights: Float64Array) =>
    strategy.risk?.(trusted ? window : privateCopy(window), params, weights.slice()) ?? variance(window);
  const risks = await measured({ ...span, columns }, riskOf, async (held) => {
    // A measure with a threshold depends on the size of the portfolio, so it takes the weights that the strategy saw.
    if (inputs && answer && !isCut && columns.length === span.columns.length) return [inputs.window, answer.weights];
    return [
      estimator ? await windows.customWindow(held, estimator) : windows.window(held),
      pick(decision.weights, columns),
    ];
  });
  const optimum = optimumOf(record);
  const common = commonReason(record);
  const reasonOf = (j: number) => {
    const isHeld = decision.weights[j] !== 0;
    const place = span.columns.indexOf(j);
    if (common && (isHeld || place >= 0)) return common;
    if (place >= 0) return reasonInWindow(record, place, optimum !== undefined);
    if (j === span.safeColumn) return 'the safe asset, which takes what selection leaves over';
    if (j === history.cashColumn && isHeld) return 'cash, which takes what is left over';
    return eligible.includes(j) ? 'not selected' : `not eligible: ${windows.whyIneligible(position.row, j)}`;
  };
  const { notes, ...prices } = bindingOf(record, optimum, settings.constraints);
  return {
    ...prices,
    ...describe(history, decision.weights, risks, reasonOf),
    notes: [...circumstancesOf(record), ...notes, ...risks.notes],
  };
}

/** Of weights that were made in some other way, such as by following other strategies. */
export async function explainWeights(
  weights: Vector,
  row: number,
  history: History,
  settings: Settings,
  reasonOf: (weight: number) => string,
): Promise<DecisionExplanation> {
  const windows = new RollingWindows(history, settings.window, settings.estimator);
  const span = windows.span(row);
  const risks = await measured(span, variance, async () => [windows.window(span), pick(weights, span.columns)]);
  const assets = describe(history, weights, risks, (j) => reasonOf(weights[j]));
  return { goal: null, binding: [], ownLimits: [], ...assets, notes: risks.notes };
}

const hasShares = (figures: Risks['figures']) => [...figures.values()].some(({ riskShare }) => riskShare !== null);

const pick = (weights: Vector, columns: readonly number[]) => Float64Array.from(columns, (j) => weights[j]);

/** The estimate may be the very thing that made the decision fall back. */
async function measured(
  span: WindowSpan,
  riskOf: (window: Window, weights: Float64Array) => Term,
  holdingsIn: (span: WindowSpan) => Promise<[Window, Float64Array]>,
): Promise<Risks> {
  if (span.columns.length === 0) return NO_RISKS;
  if (span.length < 2) return { ...NO_RISKS, notes: ['It has no window of returns, so its risk cannot be measured.'] };
  try {
    const [window, weights] = await holdingsIn(span);
    const risk = riskOf(window, weights);
    const figures = figuresByAsset(window, risk, weights);
    const isKinked = hasShares(figures) && risk.parts.some(({ piece }) => piece.kind === 'polyhedral');
    return { riskMeasure: risk.name, figures, notes: isKinked ? [KINKED] : [] };
  } catch (error) {
    return { ...NO_RISKS, notes: [`Its risk cannot be measured. ${messageOf(error)}`] };
  }
}

function describe(
  { market }: History,
  weights: Vector,
  { riskMeasure, figures }: Risks,
  reasonOf: (column: number) => string,
) {
  const hasRisk = hasShares(figures);
  const assets = market.assets.map((asset, j) => {
    const outside = { riskShare: hasRisk && weights[j] === 0 ? 0 : null, mean: null, stdev: null };
    const { riskShare, mean, stdev } = figures.get(asset) ?? outside;
    return { asset, weight: weights[j], riskShare, reason: reasonOf(j), mean, stdev };
  });
  return { riskMeasure, assets };
}
