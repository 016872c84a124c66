// The options that several commands share.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { z } from 'zod';

/** What those options give. */
export interface CommonFlags {
  readonly db: string;
  readonly out?: string;
  readonly json?: boolean;
  readonly set?: readonly string[];
  readonly workers?: number;
  readonly weights?: readonly string[];
}

export function countFlag(text: string): number {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, 1 or more.');
}

export function numberFlag(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number.');
}

/** The flag that sets an option: --date-format for dateFormat. */
export const flagOf = (key: PropertyKey): string => `--${String(key).replace(/[A-Z]/g, '-$&').toLowerCase()}`;

const numberOrName = (text: string) => (/^(0|[1-9]\d{0,14})$/.test(text) ? Number(text) : text);

/** A flag for each key, with the key's own description and default as its help. */
export function addFlags(command: Command, shape: z.ZodRawShape): void {
  const { properties = {} } = z.toJSONSchema(z.object(shape), { io: 'input', unrepresentable: 'any' });
  for (const [key, schema] of Object.entries(properties as Record<string, z.core.JSONSchema.JSONSchema>)) {
    const isNumber = schema.type === 'number' || schema.type === 'integer';
    if (schema.type === 'boolean') {
      command.option(flagOf(key), schema.description).option(flagOf(`no-${key}`), `The opposite of ${flagOf(key)}.`);
      continue;
    }
    const option =
      schema.enum?.length === 2
        ? new Option(`${flagOf(key)} <${schema.enum.join('|')}>`, schema.description)
        : new Option(`${flagOf(key)} <${isNumber ? 'number' : 'value'}>`, explain(schema));
    if (isNumber || schema.anyOf) option.argParser<unknown>(isNumber ? numberFlag : numberOrName);
    if (schema.default !== undefined) option.description += ` Default: ${schema.default}.`;
    command.addOption(option);
  }
}

export const explain = ({ description = '', enum: choices }: z.core.JSONSchema.JSONSchema): string =>
  `${description}${choices ? ` One of ${choices.join(', ')}.` : ''}`;

export const repeated =
  <Value>(parse: (text: string) => Value) =>
  (text: string, earlier: readonly Value[] = []): Value[] => [...earlier, parse(text)];

export const dbOption = () => new Option('--db <file>', 'the SQLite database of runs').default('tailwalk.db');

export const outOption = () => new Option('--out <file>', 'the file for the HTML report (default: a name in reports/)');

export const jsonOption = () => new Option('--json', 'print the result as one JSON document');

export const setOption = (example = 'costs.bps=10') =>
  new Option('--set <key=value>', `override a key of the study, such as ${example}; may be repeated`).argParser(
    repeated(String),
  );

export const weightsOption = () =>
  new Option(
    '--weights <file>',
    'target weights made elsewhere, by date and asset, as a strategy; may be repeated',
  ).argParser(repeated(String));

export const workersOption = (fallback = 'chosen by the size of the study') =>
  new Option('--workers <count>', `the number of threads (default: ${fallback})`).argParser(countFlag);
