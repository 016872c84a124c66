// Turns a schema's complaints into sentences with the place, the value and the cure.
import type { z } from 'zod';
import { InputError, suggest } from '../../common/index.js';
import { isMapping, shown, type Path, type StudyDocument } from './document.js';

type Issue = z.core.$ZodIssue;

const MOST_PROBLEMS = 8;

const KINDS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a mapping of keys to values',
  record: 'a mapping of keys to values',
};

/** The parsed value, or an `InputError` that lists what is wrong with it. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  placeOf: (path: Path) => string,
): z.output<Schema> {
  // Most schemas are used once, which does not repay compiling them.
  const result = schema.safeParse(value, { error: requirementOf, jitless: true });
  if (result.success) return result.data;
  // A misspelt key also leaves the right one missing, and is the better clue.
  const issues = result.error.issues.flatMap(narrow).sort((a, b) => Number(isUnknownKey(b)) - Number(isUnknownKey(a)));
  const problems = issues.flatMap((issue) => sentencesOf(issue, value, placeOf));
  throw new InputError('BAD_STUDY', problems.slice(0, MOST_PROBLEMS).join('\n'));
}

export const validateStudy = <Schema extends z.ZodType>(schema: Schema, document: StudyDocument): z.output<Schema> =>
  validate(schema, document.contents, (path) => document.place(path));

const isUnknownKey = (issue: Issue) => issue.code === 'unrecognized_keys';

/** The keys of a mapping's schema, each with its own schema, even if the mapping is optional or has a short form. */
function shapeOf(schema: unknown): Record<string, unknown> {
  const { shape, def } = (schema ?? {}) as Partial<z.ZodObject> & {
    def?: { innerType?: unknown; options?: unknown[] };
  };
  const inner = def?.innerType ?? def?.options?.[0];
  return shape ?? (inner ? shapeOf(inner) : {});
}

const keysOf = (schema: unknown): string[] => Object.keys(shapeOf(schema));

/** An unknown key may be a slip in the YAML, belong one level down, or be misspelt. */
function cureForKey(key: string, shape: Record<string, unknown>): string {
  const known = Object.keys(shape);
  if (known.length === 0) return 'There are none here: remove it.';
  if (/^\w+[:=]/.test(key)) return `Write it as ${key.replace(/[:=]/, ': ')}, with a space.`;
  if (/^\d+$/.test(key)) return 'If it is part of a number, write that with a decimal point and no commas.';
  const sections = known.filter((section) => keysOf(shape[section]).includes(key));
  if (sections.length > 0) return `It belongs under ${sections.join(' or ')}, as in ${sections[0]}: { ${key}: ... }.`;
  const forParameter = known.includes('params') ? ` A parameter is given as params: { ${key}: ... }.` : '';
  const cure = suggest(key, known, Infinity);
  return cure.endsWith('?') ? cure : cure + forParameter;
}

/** The message of an issue whose schema gives none. For unknown keys: one cure a line. */
function requirementOf(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'unrecognized_keys':
      return issue.keys.map((key) => cureForKey(key, shapeOf(issue.inst))).join('\n');
    case 'invalid_type': {
      const keys = keysOf(issue.inst);
      if (keys.length > 0) return `must be a mapping with keys from ${keys.join(', ')}`;
      const needsQuotes = issue.expected === 'string' && ['number', 'boolean'].includes(typeof issue.input);
      return `must be ${KINDS[issue.expected] ?? issue.expected}${needsQuotes ? ' (put it in quotes)' : ''}`;
    }
    case 'invalid_value':
      return `must be ${issue.values.length > 1 ? 'one of ' : ''}${issue.values.join(', ')}`;
    case 'invalid_union':
      return Array.isArray(issue.options) ? `must be one of ${issue.options.join(', ')}` : undefined;
    case 'too_small':
      return bound(issue.origin, issue.inclusive === false ? 'above' : 'at least', issue.minimum);
    case 'too_big':
      return bound(issue.origin, issue.inclusive === false ? 'below' : 'at most', issue.maximum);
    default:
      return undefined;
  }
}

function bound(origin: string, relation: string, limit: number | bigint): string {
  if (origin !== 'array' && origin !== 'string') return `must be ${relation} ${limit}`;
  if (relation === 'at least' && limit === 1) return 'must not be empty';
  return `must have ${relation} ${limit} ${origin === 'array' ? 'items' : 'characters'}`;
}

/** Of a union's alternatives, the complaints of the one that the user most likely meant. */
function narrow(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union' || issue.errors.length === 0) return [issue];
  const alternatives = issue.errors.map((issues) => issues.flatMap(narrow));
  const isOtherKind = ([first]: Issue[]) =>
    first.path.length === 0 && ['invalid_type', 'invalid_value'].includes(first.code);
  const distance = (issues: Issue[]) => issues.reduce((total, one) => total + ('keys' in one ? one.keys.length : 1), 0);
  const nearest = alternatives.filter((issues) => !isOtherKind(issues)).sort((a, b) => distance(a) - distance(b));
  if (nearest.length > 0) return nearest[0].map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] }));
  if (issue.message.startsWith('must')) return [issue];
  const kinds = new Set(alternatives.map(([{ message }]) => message.replace(/^must be /, '')));
  return [
    { code: 'invalid_type', expected: 'unknown', path: issue.path, message: `must be ${[...kinds].join(', or ')}` },
  ];
}

function sentencesOf(issue: Issue, root: unknown, placeOf: (path: Path) => string): string[] {
  if (issue.code === 'unrecognized_keys') {
    const cures = issue.message.split('\n');
    return issue.keys.map((key, i) => `${placeOf([...issue.path, key])} is not a known key. ${cures[i] ?? cures[0]}`);
  }
  const value = issue.path.reduce<unknown>(
    (part, key) => (part as Record<PropertyKey, unknown> | undefined)?.[key],
    root,
  );
  const place = placeOf(issue.path);
  const message = /[.?]$/.test(issue.message) ? issue.message : `${issue.message}.`;
  const isRequirement = message.startsWith('must');
  if (value === undefined) return [`${place} is missing${isRequirement ? '. It' : ':'} ${message}`];
  if (isMapping(value) && issue.code === 'custom') return [`${place}${isRequirement ? '' : ':'} ${message}`];
  return [`${place} is ${shown(value)}${isRequirement ? ', but' : ':'} ${message}`];
}
