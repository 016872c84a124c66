// What can be refused only once the data are known, and still before any work.
import { RollingWindows, scalesAgainstCash } from '../../backtest/index.js';
import { COSTS } from '../../costs/index.js';
import type { History } from '../../data/index.js';
import { idleParam } from '../../estimate/index.js';
import { checkConstraints } from '../../optimize/index.js';
import type { StudyDocument } from '../document/document.js';
import type { Plan, PlannedStrategy } from './plan.js';

export async function checkStrategies({ strategies, dataset: { history }, document }: Plan): Promise<void> {
  // A parameter that the study sets may be meant for some of its strategies only.
  const idle = idleParam(strategies.map(({ settings }) => settings.estimator));
  if (idle)
    throw document.refusal(strategies[idle.position].pathOf('estimator', idle.key), `has no effect. ${idle.cure}`);
  const checkedConstraints = new Set<string>();
  for (const strategy of strategies) {
    const { constraints } = strategy.settings;
    if (!checkedConstraints.has(JSON.stringify(constraints))) {
      checkConstraints(constraints, history.market.assets, document.place(strategy.pathOf('constraints')));
      checkedConstraints.add(JSON.stringify(constraints));
    }
    checkAccount(strategy, history, document);
    await checkParams(strategy, history, document);
  }
}

function checkAccount({ pathOf, settings }: PlannedStrategy, history: History, document: StudyDocument): void {
  const { costs, cash } = settings;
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

async function checkParams(strategy: PlannedStrategy, history: History, document: StudyDocument): Promise<void> {
  const { name, plugin, givenParams, settings, pathOf } = strategy;
  if (!plugin?.validate) return;
  const { columns, length } = new RollingWindows(history, settings.window).span(settings.firstRow);
  const setting = { assets: [...history.market.assets], eligible: columns.length, window: length };
  const problem = await plugin.validate(setting, givenParams);
  if (problem) throw document.refusal(pathOf(), `(${name}): ${problem}`, 'BAD_PARAMS');
}
