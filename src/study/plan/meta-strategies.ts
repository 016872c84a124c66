import type { BlendParams, MetaStrategy, Rules, TunedParams } from '../../backtest/index.js';
import { suggest } from '../../common/index.js';
import type { Path, StudyDocument } from '../document/document.js';
import type { StrategyConfig } from './plan.js';

const SET_BY_UNDERLYING = [
  'window',
  'select',
  'unselected',
  'safeAsset',
  'constraints',
  'estimator',
  'cash',
  'onFailure',
];

/** Finds the strategies that the meta-strategy at `position` names. It may follow another meta-strategy that stands before it. */
export function resolveMetaStrategy(
  position: number,
  configs: readonly StrategyConfig[],
  study: Rules,
  document: StudyDocument,
): MetaStrategy {
  const { use, params, pathOf } = configs[position];
  refuseIdleRules(configs[position], study, document);

  const open = [...configs.keys()].filter((i) => configs[i].listed && (configs[i].plugin || i < position));
  const find = (name: string, path: Path): number[] => {
    const found = open.filter((i) => configs[i].name === name || configs[i].cell?.family === name);
    if (found.length > 0) return found;
    const known = new Set(open.flatMap((i) => [configs[i].cell?.family ?? configs[i].name, configs[i].name]));
    throw document.refusal(
      pathOf('params', ...path),
      `names "${name}", which is no strategy or grid that it can follow. ${suggest(name, [...known])}`,
    );
  };

  if (use === 'blend') {
    const parts = Object.entries((params as BlendParams).shares).flatMap(([name, share]) =>
      find(name, ['shares']).map((position, _, cells) => ({ position, share: share / cells.length })),
    );
    return {
      kind: 'blend',
      underlying: parts.map(({ position }) => position),
      shares: parts.map(({ share }) => share),
    };
  }
  const tuned = params as TunedParams;
  const underlying =
    tuned.among?.flatMap((name, i) => find(name, ['among', i])) ?? open.filter((i) => configs[i].plugin);
  if (underlying.length === 0) throw document.refusal(pathOf(), 'has no strategy to follow. List its candidates too.');
  return { kind: 'tuned', underlying: [...new Set(underlying)], params: tuned };
}

/** The study's rules may be meant for other strategies, but a meta-strategy's own must have an effect. */
function refuseIdleRules({ use, rules, pathOf }: StrategyConfig, study: Rules, document: StudyDocument): void {
  const timing = use === 'blend' ? 'lag' : 'band';
  const own = SET_BY_UNDERLYING.map((key) => pathOf(key)).filter(([first]) => first === 'strategies');
  if (rules.rebalance?.[timing] !== study.rebalance?.[timing]) own.push(pathOf('rebalance', timing));
  if (rules.costs?.amortize !== study.costs?.amortize) own.push(pathOf('costs', 'amortize'));
  if (own.length > 0)
    throw document.refusal(own[0], `has no effect on "${use}". Set it on the strategies that it follows.`);
}
