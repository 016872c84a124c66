// Values that are allowed, and likely meant in another unit.
import { RollingWindows, type Flow } from '../../backtest/index.js';
import { brief, percentAsFraction, type Warning } from '../../common/index.js';
import { COSTS } from '../../costs/index.js';
import type { History } from '../../data/index.js';
import type { ParsedStudy } from '../schema/schema.js';
import type { PlannedStrategy } from './plan.js';
import { sizeWarnings } from './size-warnings.js';

/** A level up to this is more likely the probability of the tail. */
const LIKELY_TAIL = 0.25;
const PAYMENTS_A_YEAR = { week: 52, month: 12, quarter: 4, year: 1 };
/** Few plans move this share of the wealth in a year, while 4% a quarter does. */
const LARGE_YEARLY_SHARE = 0.15;

const slip = (message: string): Warning => ({ code: 'UNIT_SLIP', message });

/** Each kind is given once, for the first strategy that has it. */
export function unitWarnings(study: ParsedStudy, strategies: readonly PlannedStrategy[], history: History): Warning[] {
  const checks: ((strategy: PlannedStrategy) => Warning | undefined)[] = [
    ...COSTS.map((cost) => ({ name, settings: { costs, initialWealth, window, firstRow } }: PlannedStrategy) => {
      const eligible = () => new RollingWindows(history, window).span(firstRow).columns.length;
      return cost.warning?.(costs, { name, initialWealth, eligible });
    }),
    (strategy) => tailAsConfidence(strategy, strategies),
    percentAsTurnover,
  ];
  return [
    typeof study.riskFree === 'number' ? percentAsFraction('riskFree', 0.2, study.riskFree) : undefined,
    ...study.flows.map((flow, i) => shareAsAmount(flow, i, study.initialWealth) ?? largeShare(flow, i)),
    ...sizeWarnings(study, strategies),
    ...checks.map((check) =>
      strategies.reduce<Warning | undefined>((found, strategy) => found ?? check(strategy), undefined),
    ),
  ].filter((warning) => warning !== undefined);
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

const paymentsAYear = (flow: Flow): number => ('every' in flow ? PAYMENTS_A_YEAR[flow.every] : 1);

function shareAsAmount(flow: Flow, position: number, initialWealth: number): Warning | undefined {
  const { amount = 0 } = flow;
  const share = (Math.abs(amount) * paymentsAYear(flow)) / initialWealth;
  const isFraction = Math.abs(amount) < 1;
  if (amount === 0 || Math.abs(amount) > 10 || share >= (isFraction ? 0.01 : 0.0005)) return undefined;
  const rate = brief(isFraction ? amount : amount / 100);
  return slip(
    `flows[${position}].amount is ${amount}, which is money, and next to nothing beside an initialWealth of ${initialWealth}. ` +
      `For ${brief(100 * Math.abs(rate))}% of the wealth at each payment, write share: ${rate} in its place. ` +
      `For that much of the initial wealth, write ${brief(rate * initialWealth)}.`,
  );
}

/** A recurring share that is likely a percentage, or the share of a whole year. */
function largeShare(flow: Flow, position: number): Warning | undefined {
  if (!('every' in flow) || !flow.share) return undefined;
  const { share, every } = flow;
  const [size, payments] = [Math.abs(share), paymentsAYear(flow)];
  const problem = `flows[${position}].share is ${share}, which is ${brief(100 * size)}% of the wealth every ${every}.`;
  if (size >= 1) return slip(`${problem} For ${size}%, write ${brief(share / 100)}.`);
  if (payments === 1 || size * payments < LARGE_YEARLY_SHARE) return undefined;
  const each = Number((share / payments).toPrecision(3));
  return slip(`${problem} For ${brief(100 * size)}% a year, write ${each}, or set every: year.`);
}
