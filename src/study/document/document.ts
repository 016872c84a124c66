import { InputError } from '../../common/index.js';
import type { Files } from '../../data/index.js';

export type Path = readonly PropertyKey[];

const LONGEST_VALUE = 60;

/** A study as it was given, able to say where in it something stands. */
export class StudyDocument {
  constructor(
    readonly contents: unknown,
    /** The files that it may name. */
    readonly files: Files,
    readonly file?: string,
    private readonly lineOf?: (path: Path) => number | undefined,
    /** The keys that were set on the command line. */
    private readonly overrides: readonly Path[] = [],
  ) {}

  withContents(contents: unknown): StudyDocument {
    return new StudyDocument(contents, this.files, this.file, this.lineOf, this.overrides);
  }

  overriddenAt(path: Path, contents: unknown): StudyDocument {
    return new StudyDocument(contents, this.files, this.file, this.lineOf, [...this.overrides, path]);
  }

  /** Such as `strategies[1].params.beta`. */
  key(path: Path): string {
    return path
      .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
      .join('')
      .replace(/^\./, '');
  }

  /** Such as `study.yaml, line 12: strategies[1].params.beta`. */
  place(path: Path): string {
    const isOverridden = this.overrides.some((override) =>
      override.slice(0, Math.max(1, path.length)).every((key, i) => key === String(path[i])),
    );
    if (isOverridden) return `--set ${this.key(path)}`;
    const line = path.length > 0 ? this.lineOf?.(path) : undefined;
    const source = this.file === undefined ? '' : `${this.file}${line ? `, line ${line}` : ''}: `;
    return source + (this.key(path) || 'the study');
  }

  /** `problem` goes on from the place: "is 95, but must be below 1." */
  refusal(path: Path, problem: string, code = 'BAD_STUDY'): InputError {
    return new InputError(code, `${this.place(path)} ${problem}`);
  }
}

export const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A value as it appears in a message. */
export function shown(value: unknown): string {
  if (value === null) return 'empty';
  if (typeof value !== 'object' && typeof value !== 'string')
    return typeof value === 'function' ? 'a function' : String(value);
  const text = JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? Number(part) : part));
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}
