// What can be refused only once the data are known, and still before any work.
import { RollingWindows, scalesAgainstCash, type Setting } from '../../backtest/index.js';
import type { Warning } from '../../common/index.js';
import { COSTS, seriesReadBy } from '../../costs/index.js';
import type { History } from '../../data/index.js';
import { idleParam } from '../../estimate/index.js';
import { checkConstraints, statedBounds } from '../../optimize/index.js';
import type { StudyDocument } from '../document/document.js';
import { checkExposures } from './exposures.js';
import { findValues } from './find-names.js';
import { checkFirstPurchase } from './first-purchase.js';
import type { Plan, PlannedStrategy } from './plan.js';
import { checkStages } from './stage-checks.js';
import { stageWarnings } from './stage-warnings.js';

/** Gives the warnings, each once. */
export async function checkStrategies(plan: Plan): Promise<Warning[]> {
  const { strategies, document } = plan;
  const { history } = plan.dataset;
  // A parameter that the study sets may be meant for some of its strategies only.
  const idle = idleParam(strategies.map(({ settings }) => settings.estimator));
  if (idle)
    throw document.refusal(strategies[idle.position].pathOf('estimator', idle.key), `has no effect. ${idle.cure}`);
  const checkedConstraints = new Set<string>();
  const warnings: Warning[] = [];
  const series = columnsInUse(history);
  for (const strategy of strategies) {
    const { plugin, settings, givenParams, pathOf } = strategy;
    const key = JSON.stringify([settings.constraints, settings.window, plugin?.setsExposure]);
    if (!checkedConstraints.has(key)) {
      checkConstraints(
        settings.constraints,
        history.market.assets,
        document.place(pathOf('constraints')),
        plugin?.setsExposure,
      );
      warnings.push(...checkExposures(strategy, history, document));
      checkedConstraints.add(key);
    }
    checkAccount(strategy, history, document);
    if (settings.window.length === 0) refuseNeedForHistory(strategy, document);
    const uses = checkStages(strategy, (await plugin?.reads?.(givenParams)) ?? [], history, document);
    warnings.push(...stageWarnings(strategy, uses, plan));
    checkFirstPurchase(strategy, history, document);
    await checkParams(strategy, history, series, document);
  }
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}

const columnsInUse = ({ series = {} }: History): Setting['series'] =>
  Object.fromEntries(
    Object.entries(series).map(([name, { columns, days, values }]) => [
      name,
      columns.filter((_, j) => days.some((_, row) => Math.abs(values[row * columns.length + j]) > 0)),
    ]),
  );

function refuseNeedForHistory({ name, plugin, settings, pathOf }: PlannedStrategy, document: StudyDocument): void {
  const { cash, constraints, costs } = settings;
  const rule = (['minReturn', 'targetReturn', 'maxTrackingError'] as const).find(
    (key) => (constraints[key] ?? undefined) !== undefined,
  );
  const needy =
    ((plugin?.needsHistory || plugin?.tracksBenchmark) && name) ||
    (cash.volatilityTarget !== undefined && `the cash.volatilityTarget of ${name}`) ||
    (costs.impact && `the costs.impact of ${name}`) ||
    (rule && `the constraints.${rule} of ${name}`) ||
    (constraints.riskLimits?.length && `the constraints.riskLimits of ${name}`);
  if (needy)
    throw document.refusal(pathOf('window'), `is 0, but ${needy} needs past returns. Give it a window of 2 or more.`);
}

function checkAccount({ pathOf, settings }: PlannedStrategy, history: History, document: StudyDocument): void {
  const { costs, cash } = settings;
  for (const { name, path } of seriesReadBy(costs))
    findValues(name, history.series, pathOf('costs', ...path), document);
  for (const cost of COSTS) {
    const fault = cost.refusal?.(costs, history);
    if (fault) throw document.refusal(pathOf('costs', ...fault.path), fault.problem, fault.code);
  }
  if (cash.maxLeverage !== undefined && cash.volatilityTarget === undefined) {
    const problem = `is ${cash.maxLeverage}, but there is no volatilityTarget for it to cap.`;
    const cure = 'Add one, or limit the weights with constraints.maxLeverage.';
    throw document.refusal(pathOf('cash', 'maxLeverage'), `${problem} ${cure}`);
  }
  if (history.cashColumn !== undefined && scalesAgainstCash(cash)) {
    const problem = 'sets the share of cash, but cashAsset leaves that to the strategy. Remove one of them';
    const cure = 'with cashAsset, use constraints.bounds for a reserve and riskLimits for volatility.';
    throw document.refusal(pathOf('cash'), `${problem}; ${cure}`);
  }
}

async function checkParams(
  strategy: PlannedStrategy,
  history: History,
  series: Setting['series'],
  document: StudyDocument,
): Promise<void> {
  const { name, plugin, givenParams, settings, pathOf } = strategy;
  if (!plugin?.validate) return;
  const windows = new RollingWindows(history, settings.window, settings.estimator);
  const { columns, length } = windows.selectedSpan(settings.firstRow, settings);
  const assets = [...history.market.assets];
  const allowsShorts = statedBounds(settings.constraints, assets, 0, 1).lower.some((least) => least < 0);
  const setting = { assets, eligible: columns.length, window: length, allowsShorts, series };
  const problem = await plugin.validate(setting, givenParams);
  if (problem) throw document.refusal(pathOf(), `(${name}): ${problem}`, 'BAD_PARAMS');
}
