import { rulesSchema } from '../../backtest/index.js';
import { groupBy } from '../../common/index.js';
import { isMapping } from '../document/document.js';
import type { StrategySpec } from '../schema/schema.js';
import { labelOf } from './grid.js';

/** A strategy's own name, or else its plugin's, with whatever tells it from other nameless uses of that plugin. */
export function namesOf(specs: readonly StrategySpec[], plugins: readonly { readonly name: string }[]): string[] {
  const nameless = groupBy(
    [...specs.keys()].filter((i) => specs[i].name === undefined),
    (i) => plugins[i].name,
  );
  const settings = specs.map(settingsOf);
  return specs.map((spec, i) => {
    if (spec.name !== undefined) return String(spec.name);
    const uses = nameless.get(plugins[i].name) ?? [];
    const distinctive = settings[i].filter((setting) => uses.some((other) => !settings[other].includes(setting)));
    return [plugins[i].name, ...distinctive].join(' ');
  });
}

function settingsOf(spec: StrategySpec): string[] {
  const pairs = (prefix: string, section: object) =>
    Object.entries(section).map(([key, value]) => `${prefix}${key}=${labelOf(value)}`);
  const rules = Object.entries(spec).filter(([key]) => key in rulesSchema.shape);
  return [
    ...pairs('', spec.params ?? {}),
    ...rules.flatMap(([key, value]) => (isMapping(value) ? pairs(`${key}.`, value) : pairs('', { [key]: value }))),
  ];
}
