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
    ...study.flows.map((flow, i) => shareAsAmount(flow, i, study.initialWealth)),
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
