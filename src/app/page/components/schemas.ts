// What a field needs to know of its key's JSON Schema.
import type { KeyPath } from '../../shared/messages.js';
import { catalogue, type FieldSchema } from '../state/embedded.js';

/** The schema and all its alternatives. */
const formsOf = (schema: FieldSchema): FieldSchema[] => [
  schema,
  ...[...(schema.anyOf ?? []), ...(schema.oneOf ?? [])].flatMap(formsOf),
];

export const propertiesOf = (schema: FieldSchema): Record<string, FieldSchema> =>
  (formsOf(schema).find(({ properties }) => properties)?.properties ?? {}) as Record<string, FieldSchema>;

export const schemaAt = (path: KeyPath): FieldSchema =>
  path.reduce((schema, key) => propertiesOf(schema)[key] ?? {}, catalogue.study);

export const typesOf = (schema: FieldSchema): string[] => formsOf(schema).flatMap(({ type }) => type ?? []);

/** The values to choose from, unless it may be a number too. */
export function choicesOf(schema: FieldSchema): unknown[] | undefined {
  const types = typesOf(schema);
  if (types.includes('boolean')) return [true, false];
  const values = formsOf(schema).flatMap((form) => form.enum ?? []);
  return values.length > 0 && !types.includes('number') && !types.includes('integer') ? values : undefined;
}

/** A description may end with a sentence "Default: ….". */
export function helpOf(schema: FieldSchema): { meaning: string; fallback?: unknown } {
  const [, meaning, written] =
    /^(.*?)(?: Default: (.*)\.)?$/s.exec((schema.description ?? '').replaceAll('`', '')) ?? [];
  return { meaning, fallback: schema.default ?? written };
}

/** "Risk aversion" for `riskAversion`. */
export const labelOf = (key: string): string =>
  key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/^./, (letter) => letter.toUpperCase());
