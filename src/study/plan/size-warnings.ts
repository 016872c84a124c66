// Market impact and `capacity` mean something only where the study's sums are real money.
import type { Warning } from '../../common/index.js';
import { DEFAULT_WEALTH, type ParsedStudy } from '../schema/schema.js';
import type { PlannedStrategy } from './plan.js';

export function sizeWarnings(study: ParsedStudy, strategies: readonly PlannedStrategy[]): Warning[] {
  const { initialWealth, capacity, series = {} } = study;
  const allCosts = strategies.map(({ settings }) => settings.costs);
  const volumes = new Set(allCosts.flatMap(({ impact }) => (impact && impact.coefficient !== 0 ? impact.volume : [])));
  // In files of daily bars, the field of this name counts shares.
  const inShares = [...volumes].find((name) => /^(vol|volume)$/i.test(String(series[name]?.column)));
  const sizeMatters =
    volumes.size > 0 ||
    study.flows.some(({ amount }) => amount) ||
    allCosts.some(({ feePerTrade, minTrade }) => feePerTrade || minTrade);
  const problems = {
    TINY_IMPACT:
      volumes.size > 0 &&
      initialWealth === DEFAULT_WEALTH &&
      !capacity &&
      `initialWealth is ${DEFAULT_WEALTH}, and trades that small have next to no market impact. Set it to the money that you manage, in the unit of the volumes.`,
    UNIT_SLIP:
      inShares !== undefined &&
      `The series ${inShares} reads the column ${series[inShares].column}, which usually counts shares. costs.impact needs the money traded in a day: shares times price.`,
    IDLE_CAPACITY:
      capacity &&
      !sizeMatters &&
      'capacity gives the same results at every size, as no cost depends on it. Add costs.impact.',
  };
  return Object.entries(problems).flatMap(([code, message]) => (message ? { code, message } : []));
}
