import { isMapping } from '../document/document.js';
import { rulesSchema, type StrategySpec } from '../schema/schema.js';
import { labelOf } from './grid.js';

/** A strategy's own name, or else its plugin's, with whatever tells it from other nameless uses of that plugin. */
export function namesOf(specs: readonly StrategySpec[], plugins: readonly { readonly name: string }[]): string[] {
  const nameless = new Map<string, string[][]>();
  for (const [i, spec] of specs.entries()) {
    const uses = nameless.get(plugins[i].name) ?? [];
    if (spec.name === undefined) nameless.set(plugins[i].name, [...uses, settingsOf(spec)]);
  }
  return specs.map((spec, i) => {
    if (spec.name !== undefined) return String(spec.name);
    const uses = nameless.get(plugins[i].name) ?? [];
    const distinctive = settingsOf(spec).filter((setting) => uses.some((other) => !other.includes(setting)));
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
