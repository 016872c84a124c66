// Values that are allowed, and likely meant in another unit.
import { RollingWindows, type Flow } from '../../backtest/index.js';
import { brief, counted, type Warning } from '../../common/index.js';
import type { History } from '../../data/index.js';
import type { ParsedStudy } from '../schema/schema.js';
import type { PlannedStrategy } from './strategies.js';

/** No broker charges less than this many basis points, and a fraction such as 0.001 is below it. */
const LEAST_LIKELY_BPS = 0.05;
/** The yearly rates from which a percentage is more likely than a fraction. */
const UNLIKELY = { riskFree: 0.2, managementFee: 0.06, borrowFee: 0.25 };
/** A level up to this is more likely the probability of the tail. */
const LIKELY_TAIL = 0.25;
const PAYMENTS_A_YEAR = { week: 52, month: 12, quarter: 4, year: 1 };

const slip = (message: string): Warning => ({ code: 'UNIT_SLIP', message });

/** Each kind is given once, for the first strategy that has it. */
export function unitWarnings(study: ParsedStudy, strategies: readonly PlannedStrategy[], history: History): Warning[] {
  const checks: ((strategy: PlannedStrategy) => Warning | undefined)[] = [
    fractionAsBps,
    (strategy) => minTradeTooLarge(strategy, history),
    ({ settings }) => percentAsFraction('managementFee', settings.costs.managementFee, 'costs.'),
    ({ settings }) => percentAsFraction('borrowFee', settings.costs.borrowFee, 'costs.'),
    (strategy) => tailAsConfidence(strategy, strategies),
    percentAsTurnover,
  ];
  return [
    typeof study.riskFree === 'number' ? percentAsFraction('riskFree', study.riskFree) : undefined,
    ...study.flows.map((flow, i) => shareAsAmount(flow, i, study.initialWealth)),
    ...checks.map((check) =>
      strategies.reduce<Warning | undefined>((found, strategy) => found ?? check(strategy), undefined),
    ),
  ].filter((warning) => warning !== undefined);
}

function percentAsFraction(key: keyof typeof UNLIKELY, rate = 0, section = ''): Warning | undefined {
  const message = `${section}${key} is ${rate}, which means ${brief(100 * rate)}% a year. For ${rate}%, write ${brief(rate / 100)}.`;
  return Math.abs(rate) >= UNLIKELY[key] ? slip(message) : undefined;
}

/** Without shorts no trade turns over more than everything. */
function percentAsTurnover({ settings: { constraints } }: PlannedStrategy): Warning | undefined {
  const max = constraints.maxTurnover ?? 0;
  const message = `constraints.maxTurnover is ${max}, which limits nothing, as it is a fraction. For ${max}%, write ${brief(max / 100)}.`;
  return max >= 2 && (constraints.minWeight ?? 0) >= 0 ? slip(message) : undefined;
}

/** A sweep that goes on to high levels means its low ones. */
function tailAsConfidence(strategy: PlannedStrategy, strategies: readonly PlannedStrategy[]): Warning | undefined {
  const { name, cell } = strategy;
  const level = levelsOf(strategy).find((confidence) => confidence > 0 && confidence <= LIKELY_TAIL);
  const sweepsHigh = (other: PlannedStrategy) =>
    other.cell?.family === cell?.family && levelsOf(other).some((c) => c >= 0.5);
  if (level === undefined || (cell && 'confidence' in cell.values && strategies.some(sweepsHigh))) return undefined;
  return slip(
    `${name} has confidence ${level}, so its tail is ${brief(100 * (1 - level))}% of all outcomes. ` +
      `For the worst ${brief(100 * level)}%, write ${brief(1 - level)}.`,
  );
}

/** A plugin of the user's may mean anything by `confidence`. */
const levelsOf = ({ plugin, params, settings }: PlannedStrategy): number[] =>
  [...(plugin?.source.kind === 'built-in' ? [params] : []), ...(settings.constraints.riskLimits ?? [])].flatMap(
    (holder) => ('confidence' in holder && typeof holder.confidence === 'number' ? holder.confidence : []),
  );

function shareAsAmount(flow: Flow, position: number, initialWealth: number): Warning | undefined {
  const { amount } = flow;
  const share = (Math.abs(amount) * ('every' in flow ? PAYMENTS_A_YEAR[flow.every] : 1)) / initialWealth;
  const isFraction = Math.abs(amount) < 1;
  if (amount === 0 || Math.abs(amount) > 10 || share >= (isFraction ? 0.01 : 0.0005)) return undefined;
  const rate = isFraction ? amount : amount / 100;
  return slip(
    `flows[${position}].amount is ${amount}, which is money, and next to nothing beside an initialWealth of ${initialWealth}. ` +
      `For ${brief(100 * Math.abs(rate))}% of that, write ${brief(rate * initialWealth)}.`,
  );
}

function fractionAsBps({ name, settings: { costs } }: PlannedStrategy): Warning | undefined {
  const rate = [costs.bps ?? 0, ...Object.values(costs.bpsByAsset ?? {})].find(
    (bps) => bps > 0 && bps < LEAST_LIKELY_BPS,
  );
  const message = `${name} pays ${rate} basis points a trade, which is next to nothing. For 0.1%, write 10.`;
  return rate === undefined ? undefined : { code: 'TINY_COSTS', message };
}

/** The default wealth is 100, so a minimum meant for a real account would leave it all in cash. */
function minTradeTooLarge({ name, settings }: PlannedStrategy, history: History): Warning | undefined {
  const { initialWealth, costs, window, firstRow } = settings;
  if (!costs.minTrade) return undefined;
  const eligible = new RollingWindows(history, window).span(firstRow).columns.length;
  if (costs.minTrade * eligible < initialWealth) return undefined;
  const problem = `costs.minTrade is ${costs.minTrade} for ${name}, and ${initialWealth} does not buy that much of each of ${counted(eligible, 'asset')}`;
  const message = `${problem}. Money that is not spent stays in cash. Set initialWealth to the size of your account.`;
  return { code: 'MIN_TRADE_TOO_LARGE', message };
}
