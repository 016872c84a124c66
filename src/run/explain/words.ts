// An explanation in whole sentences.
import type { BindingLimit, DecisionExplanation, Rebalance } from '../../backtest/index.js';
import { brief, counted, inPercent, SMALLEST_WEIGHT } from '../../common/index.js';
import type { History } from '../../data/index.js';
import { listOf, type TestedStrategy } from '../../evaluate/index.js';
import { sum } from '../../math/index.js';
import { gapInPercent, isProved } from '../../optimize/index.js';
import { periodName } from '../../report/index.js';
import { selectionInWords } from '../../select/index.js';
import type { PlannedStrategy } from '../../study/index.js';

type Figures = Omit<DecisionExplanation, 'notes'>;

const MOST_PRICES = 3;
/** Limits that are shares of the portfolio, which people ease by a percentage point. */
const IN_WEIGHT = ['minWeight', 'maxWeight', 'bounds', 'minPosition', 'groups', 'budget', 'maxLeverage', 'maxTurnover'];

/** Two digits and no exponent, with the share of the objective unless that is near zero. */
function gainInWords(gain: number, objective = 0): string {
  const share = gain / Math.abs(objective);
  const size = gain.toLocaleString('en-US', { maximumSignificantDigits: 2 });
  return `would improve the objective by about ${size}${share < 0.5 ? ` (${inPercent(Number(share.toPrecision(2)))})` : ''}`;
}

const percent = (share: number): string => inPercent(Number(share.toFixed(3)));

export function decisionInWords(
  rebalance: Rebalance,
  figures: Figures,
  track: TestedStrategy,
  planned: PlannedStrategy,
  { market }: History,
): string[] {
  const { date, tradedOn, tradedWeights } = rebalance;
  const { settings } = planned;
  const period = periodName({ frequency: settings.window.frequency ?? market.frequency });
  const sentences = [
    originOf(rebalance, figures, track, planned),
    selectionInWords(planned.meta ? {} : settings, period),
    holdingsOf(figures),
    tradedOn === null && 'The backtest ended before it was traded.',
    tradedOn !== null &&
      tradedOn !== date &&
      `It was traded on ${tradedOn}${tradedWeights ? ', as far as maxTurnover then allowed' : ''}.`,
  ];
  return sentences.filter((sentence) => typeof sentence === 'string');
}

function originOf(
  { date, status, reason, objective, gap = 0 }: Rebalance,
  { goal }: Figures,
  { tuning }: TestedStrategy,
  { meta, settings: { constraints, costs } }: PlannedStrategy,
): string {
  if (status === 'fallback') return `The strategy gave no weights of its own, so these are the fallback's. ${reason}`;
  if (meta) {
    const followed = tuning?.followed.findLast((change) => change.date <= date)?.strategy;
    const whom = followed ?? (tuning ? 'all its candidates equally' : 'a mix of other strategies');
    return `It followed ${whom}. Explain ${followed ? 'that strategy' : 'those'} to see why the assets were chosen.`;
  }
  if (goal === null)
    return "These weights are not an optimum under the study's constraints, so no constraint has a price.";
  const hasPenalty = constraints.turnoverPenalty || constraints.ridgePenalty || costs.amortize;
  const reached =
    objective === undefined ? '' : `, and reached ${brief(objective)}${hasPenalty ? ' with its penalties' : ''}`;
  const doubt = isProved(gap) ? '' : ` That is proved only to be within ${gapInPercent(gap)} of the optimum.`;
  return `It chose the weights to ${goal}${reached}.${doubt}`;
}

function holdingsOf({ assets, riskMeasure }: Figures): string {
  const held = assets.filter(({ weight }) => Math.abs(weight) > SMALLEST_WEIGHT);
  if (held.length === 0) return 'It holds only cash.';
  const cash = 1 - sum(assets.map(({ weight }) => weight));
  const rest =
    Math.abs(cash) <= SMALLEST_WEIGHT
      ? ''
      : cash > 0
        ? `, with ${percent(cash)} in cash`
        : `, and borrows ${percent(-cash)}`;
  const [{ asset, weight, riskShare }] = held.toSorted((a, b) => (b.riskShare ?? 0) - (a.riskShare ?? 0));
  const source =
    riskShare !== null &&
    held.length > 1 &&
    ` The largest share of the risk (${riskMeasure}) is ${asset}'s: ${percent(riskShare)}, for ${percent(weight)} of the money.`;
  return `It holds ${held.length} of ${counted(assets.length, 'asset')}${rest}.${source || ''}`;
}

export function pricesInWords({ goal, binding, ownLimits }: Figures, objective?: number): string[] {
  if (goal === null) return [];
  const stated = binding.filter((limit) => !barsShorts(limit));
  const shorts = binding.filter(barsShorts);
  const own =
    ownLimits.length > 0 &&
    `The strategy's own limits bind too: ${listOf([...new Set(ownLimits.map(({ name }) => name))])}.`;
  return [
    ...stated.slice(0, MOST_PRICES).map((limit) => easingOf(limit, objective)),
    shorts.length > 0 &&
      `It would sell ${listOf(shorts.map(({ asset = '' }) => asset))} short if it could. A short position of 1% in ${shorts[0].asset} ${gainInWords(0.01 * shorts[0].price, objective)}.`,
    own,
  ].filter((sentence) => sentence !== false);
}

const barsShorts = ({ asset, side, limit }: BindingLimit): boolean =>
  asset !== undefined && side === 'min' && limit === 0;

function easingOf({ constraint, asset, name, side, limit, price }: BindingLimit, objective?: number): string {
  const step =
    IN_WEIGHT.includes(constraint) || limit === 0 ? 0.01 : 10 ** (Math.floor(Math.log10(Math.abs(limit))) - 1);
  const end = side === 'max' ? 'maximum' : 'minimum';
  const subjects: Record<string, string> = {
    bounds: `the ${end} weight of ${asset}`,
    groups: `the ${end} of the group ${name}`,
    exposures: `the ${end} of the exposure ${name}`,
    riskLimits: `the risk limit on ${name}`,
    budget: `the ${end} of the budget`,
  };
  const subject = subjects[constraint] ?? (asset === undefined ? constraint : `${constraint} for ${asset}`);
  const [verb, eased] = side === 'max' ? ['Raising', limit + step] : ['Lowering', limit - step];
  return `${verb} ${subject} from ${brief(limit)} to ${brief(eased)} ${gainInWords(step * price, objective)}.`;
}
