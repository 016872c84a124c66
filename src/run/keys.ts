// Keys under which finished work is reused. Where anything unseen could change a result, there is no key.
import { hashOf } from '../common/index.js';
import { fingerprint } from '../node/index.js';
import type { Plan, PlannedStrategy } from '../study/index.js';

function identityOf({ plugin, givenParams, settings, meta: following }: PlannedStrategy): unknown[] {
  const source = plugin?.source;
  const code = source?.kind === 'file' ? source.hash : source?.kind === 'object' ? source.strategy.name : source?.name;
  return [source?.kind, code, givenParams, settings, following];
}

/** Parameters from a program may hold what JSON does not show, such as a function. */
const isPlain = (value: unknown): boolean =>
  typeof value === 'object' && value !== null
    ? [Object.prototype, Array.prototype, null].includes(Object.getPrototypeOf(value) as object) &&
      Object.values(value).every(isPlain)
    : !['function', 'symbol', 'bigint'].includes(typeof value);

const isRepeatable = ({ plugin, givenParams }: PlannedStrategy): boolean =>
  (plugin?.isRepeatable ?? true) && isPlain(givenParams);

/** A follower has none: it is quick to walk again. */
export const trackKey = (member: PlannedStrategy, { dataset }: Plan): string | undefined =>
  member.plugin && isRepeatable(member) ? hashOf(fingerprint(), dataset.hash, identityOf(member)) : undefined;

/** For the whole line-up: the same command gives the same key. */
export const studyKey = ({ dataset, strategies: members, study }: Plan): string =>
  hashOf(
    fingerprint(),
    dataset.hash,
    study.evaluation.riskAversion,
    members.map((member) => [member.name, identityOf(member)]),
  );

/** What the outcome of each universe is keyed by, besides the universe. */
export const universesKey = (plan: Plan): string | undefined =>
  plan.strategies.every(isRepeatable) ? studyKey(plan) : undefined;
