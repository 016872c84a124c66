import { InputError, quoted, suggest } from '../common/index.js';
import type { PlannedStrategy } from '../study/index.js';

interface Choice {
  /** The names that were asked for, with each grid's as those of its cells. */
  readonly chosen: readonly string[];
  /** Those strategies and all that they follow, in the study's order. */
  readonly strategies: readonly PlannedStrategy[];
}

/** With no `names`, all are chosen. */
export function chooseStrategies(all: readonly PlannedStrategy[], names: string | readonly string[] = []): Choice {
  const asked = [names].flat().flatMap((name) => positionsNamed(name, all));
  if (asked.length === 0) return { chosen: all.map(({ name }) => name), strategies: all };
  const needed = new Set(asked);
  for (const i of needed) for (const followed of all[i].meta?.underlying ?? []) needed.add(followed);
  const kept = [...needed].sort((a, b) => a - b);
  const strategies = kept.map((i) => {
    const { meta } = all[i];
    return { ...all[i], meta: meta && { ...meta, underlying: meta.underlying.map((k) => kept.indexOf(k)) } };
  });
  return { chosen: [...new Set(asked)].map((i) => all[i].name), strategies };
}

function positionsNamed(name: string, all: readonly PlannedStrategy[]): number[] {
  const exact = all.findIndex((strategy) => strategy.name === name);
  const found = exact < 0 ? [...all.keys()].filter((i) => all[i].cell?.family === name) : [exact];
  if (found.length > 0) return found;
  const known = new Set([...all.map(({ cell, name }) => cell?.family ?? name), ...all.map(({ name }) => name)]);
  throw new InputError('UNKNOWN_NAME', `The study has no strategy ${quoted(name)}. ${suggest(name, [...known])}`);
}
