// Reads the keys of a JSON schema, through its unions, lists and mappings by name.
import { code, orList, splitDefault } from './markdown.js';

const NOUNS = {
  string: ['string', 'strings'],
  date: ['date', 'dates'],
  number: ['number', 'numbers'],
  integer: ['whole number', 'whole numbers'],
  boolean: ['`true` or `false`', 'booleans'],
  object: ['mapping', 'mappings'],
  array: ['list', 'lists'],
};
/** More names than this beside a free string, such as the measures beside a path, have a table of their own. */
const MOST_CHOICES = 12;

const isSchema = (schema) => typeof schema === 'object' && !Array.isArray(schema);
const variantsOf = (schema) => (schema.anyOf ?? schema.oneOf)?.flatMap(variantsOf) ?? [schema];
const distinct = (items) => [...new Set(items)];

/** The mappings with fixed keys that a value may be or hold, each with how the way to it is written. */
function mappingsOf(schema, way = '') {
  return variantsOf(schema).flatMap((variant) => {
    const { properties, items, additionalProperties } = variant;
    if (properties) return [{ ...variant, way }];
    if (isSchema(items)) return mappingsOf(items, `${way}[]`);
    return isSchema(additionalProperties) ? mappingsOf(additionalProperties, `${way}.NAME`) : [];
  });
}

/** Each key below a schema. Where several forms of a value have the key, its schema is the union of theirs. */
export function keysOf(schema, prefix = '') {
  const mappings = mappingsOf(schema);
  const names = distinct(mappings.flatMap(({ properties }) => Object.keys(properties)));
  return names.map((name) => {
    const owners = mappings.filter(({ properties }) => name in properties);
    const forms = owners.map(({ properties }) => properties[name]);
    // The description of a constant is that of one choice, not of the key.
    const descriptions = distinct(
      forms.flatMap((form) => (forms.length > 1 && form.const ? [] : (form.description ?? []))),
    );
    const isRequired = mappings.every(({ required }) => required?.includes(name));
    return {
      name: prefix ? `${prefix}${owners[0].way}.${name}` : name,
      schema: { anyOf: forms },
      ...explained(descriptions, forms, isRequired),
    };
  });
}

/** A nested key without a description belongs to an object that only a program can pass. */
export const deepKeysOf = (schema, prefix) =>
  keysOf(schema, prefix).flatMap((key) => [key, ...deepKeysOf(key.schema, key.name).filter(({ meaning }) => meaning)]);

function explained(descriptions, forms, isRequired) {
  const parts = descriptions.map(splitDefault);
  const meaning = parts.map(({ meaning }) => meaning).join(' ');
  const value = forms[0].default;
  const isEmpty = typeof value === 'object' && Object.keys(value ?? {}).length === 0;
  if (value !== undefined && !isEmpty) return { meaning, byDefault: literal(value) };
  const words = parts.find((part) => part.byDefault)?.byDefault ?? (isRequired ? 'required' : '');
  const isChoice = forms.flatMap(variantsOf).some((variant) => variant.enum?.includes(words));
  return { meaning, byDefault: isChoice ? code(words) : words };
}

const literal = (value) =>
  typeof value === 'number' ? String(value) : code(typeof value === 'string' ? value : JSON.stringify(value));

/** What may be written for a key, in words. `null`, which lifts a setting, is left to the prose. */
export function valueOf(schema, isPlural = false) {
  const variants = variantsOf(schema).filter(({ type }) => type !== 'null');
  const choices = distinct(variants.flatMap((variant) => variant.enum ?? variant.const ?? []));
  const others = variants.filter((variant) => !variant.enum && variant.const === undefined);
  const takesString = others.some(({ type }) => type === 'string');
  // A name may be a number, such as the code of a Japanese stock.
  const isName = ({ type, minimum }) => takesString && type === 'integer' && minimum < 0;
  const kinds = others.filter((variant) => !isName(variant)).flatMap((variant) => kindOf(variant, isPlural));
  const named = takesString && choices.length > MOST_CHOICES ? [] : choices.map(literal);
  return orList(distinct([...named, ...kinds])) ?? '';
}

function kindOf(schema, isPlural) {
  const type = schema.format === 'date' ? 'date' : [schema.type].flat()[0];
  const noun = NOUNS[type]?.[Number(isPlural)];
  const items = type === 'array' && !isPlural && isSchema(schema.items) && valueOf(schema.items, true);
  return items ? `list of ${items}` : noun ? noun + rangeOf(schema) : [];
}

/** The limits that only guard against overflow are not shown. */
function rangeOf({ minimum, exclusiveMinimum, maximum, exclusiveMaximum }) {
  const [low, high] = [minimum ?? exclusiveMinimum, maximum ?? exclusiveMaximum].map((limit) =>
    Math.abs(limit) < 1e15 ? String(limit).replace('-', '−') : undefined,
  );
  const [includesLow, includesHigh] = [minimum !== undefined, maximum !== undefined];
  if (low && high) return ` in ${includesLow ? '[' : '('}${low}, ${high}${includesHigh ? ']' : ')'}`;
  return low ? ` ${includesLow ? '≥' : '>'} ${low}` : high ? ` ${includesHigh ? '≤' : '<'} ${high}` : '';
}
