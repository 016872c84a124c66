import type { BlendParams, MetaStrategy, TunedParams } from '../../backtest/index.js';
import { suggest } from '../../common/index.js';
import type { Path, StudyDocument } from '../document/document.js';
import type { Rules } from '../schema/schema.js';
import type { StrategyConfig } from './strategies.js';

const SET_BY_LEADERS = ['window', 'constraints', 'estimator', 'cash', 'onFailure'];

/** Finds the strategies that the follower at `position` names. It may follow another follower that stands before it. */
export function resolveMetaStrategy(
  position: number,
  candidates: readonly StrategyConfig[],
  study: Rules,
  document: StudyDocument,
): MetaStrategy {
  const { use, params, pathOf } = candidates[position];
  refuseIdleRules(candidates[position], study, document);

  const open = [...candidates.keys()].filter((i) => candidates[i].listed && (candidates[i].plugin || i < position));
  const find = (name: string, path: Path): number[] => {
    const found = open.filter((i) => candidates[i].name === name || candidates[i].cell?.family === name);
    if (found.length > 0) return found;
    const known = new Set(open.flatMap((i) => [candidates[i].cell?.family ?? candidates[i].name, candidates[i].name]));
    throw document.refusal(
      pathOf('params', ...path),
      `names "${name}", which is no strategy or grid that it can follow. ${suggest(name, [...known])}`,
    );
  };

  if (use === 'blend') {
    const parts = Object.entries((params as BlendParams).shares).flatMap(([name, share]) =>
      find(name, ['shares']).map((leader, _, cells) => ({ leader, share: share / cells.length })),
    );
    return { kind: 'blend', leaders: parts.map(({ leader }) => leader), shares: parts.map(({ share }) => share) };
  }
  const tuned = params as TunedParams;
  const leaders =
    tuned.among?.flatMap((name, i) => find(name, ['among', i])) ?? open.filter((i) => candidates[i].plugin);
  if (leaders.length === 0) throw document.refusal(pathOf(), 'has no strategy to follow. List its candidates too.');
  return { kind: 'tuned', leaders: [...new Set(leaders)], params: tuned };
}

/** The study's rules may be meant for other strategies, but a follower's own must have an effect. */
function refuseIdleRules({ use, rules, pathOf }: StrategyConfig, study: Rules, document: StudyDocument): void {
  const timing = use === 'blend' ? 'lag' : 'band';
  const own = SET_BY_LEADERS.map((key) => pathOf(key)).filter(([first]) => first === 'strategies');
  if (rules.rebalance?.[timing] !== study.rebalance?.[timing]) own.push(pathOf('rebalance', timing));
  if (own.length > 0)
    throw document.refusal(own[0], `has no effect on "${use}". Set it on the strategies that it follows.`);
}
