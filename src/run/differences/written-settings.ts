// A stored study has the defaults of the release that ran it. Without them, studies of any two releases can be compared.
import { z } from 'zod';
import { isMapping, studySchema } from '../../study/index.js';

type Schema = z.core.JSONSchema.JSONSchema;
type Mapping = Readonly<Record<string, unknown>>;

export interface WrittenSettings {
  /** The study's own, apart from those that only label it. */
  readonly study: Mapping;
  /** By name, or else by plugin: `cvar`, `cvar #2`. */
  readonly strategies: ReadonlyMap<string, Mapping>;
}

const LABELS = ['$schema', 'title'];

let schema: Schema | undefined;

export function writtenSettings(stored: unknown): WrittenSettings {
  schema ??= z.toJSONSchema(studySchema, {
    io: 'input',
    unrepresentable: 'any',
    // Zod gives no default for a setting whose value it converts, such as a list with dates.
    override({ zodSchema, jsonSchema }) {
      if (zodSchema instanceof z.ZodDefault) jsonSchema.default = zodSchema.def.defaultValue;
    },
  });
  const { strategies: listed, ...study } = withoutDefaults(stored, [schema]) as Mapping;
  const strategies = new Map<string, Mapping>();
  for (const given of Array.isArray(listed) ? (listed as unknown[]) : []) {
    const { name, use, ...settings } = isMapping(given) ? given : { name: undefined, use: given };
    const stem = String((name ?? use) as string);
    let label = stem;
    for (let k = 2; strategies.has(label); k++) label = `${stem} #${k}`;
    strategies.set(label, { ...settings, use: use === stem ? undefined : use });
  }
  return { study: Object.fromEntries(Object.entries(study).filter(([key]) => !LABELS.includes(key))), strategies };
}

const alternativesOf = (one: unknown): Schema[] =>
  isMapping(one) ? [one, ...[one.anyOf, one.oneOf].flat().flatMap(alternativesOf)] : [];

/** Mappings come back with their keys in order, so that equal values have equal JSON. */
function withoutDefaults(value: unknown, given: readonly unknown[]): unknown {
  const schemas = given.flatMap(alternativesOf);
  if (Array.isArray(value)) {
    const ofItems = schemas.map(({ items }) => items);
    return value.map((item) => withoutDefaults(item, ofItems));
  }
  if (!isMapping(value)) return value;
  const entries = Object.keys(value)
    .sort()
    .flatMap((key): [string, unknown][] => {
      const ofKey = schemas.flatMap((one) => alternativesOf(one.properties?.[key] ?? one.additionalProperties));
      const part = withoutDefaults(value[key], ofKey);
      const usual = ofKey.find((one) => one.default !== undefined)?.default;
      return JSON.stringify(part) === JSON.stringify(usual) ? [] : [[key, part]];
    });
  return Object.fromEntries(entries);
}
