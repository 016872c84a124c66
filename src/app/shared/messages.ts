// What the page and its lead worker say to each other.

export type KeyPath = readonly (string | number)[];

/** A file that the user gave. The same name gets a new `id` each time that it is given. */
export interface GivenFile {
  readonly id: number;
  readonly file: File;
}

/** All that a result depends on. */
export interface StudyInput {
  readonly name: string;
  readonly text: string;
  readonly files: readonly GivenFile[];
}

/** The settings that follow the data, as in `tailwalk run FILE`, until the user sets them. */
export type SuitedKey = 'frequency' | 'window';

/** Something to correct, and where to show it. */
export interface InputProblem {
  /** The part of the page that it belongs to. */
  readonly part: 'prices' | 'files' | 'study' | 'run';
  /** Complete by itself. */
  readonly message: string;
  /** The key that it is about, and the rest of a sentence that starts with that key's name. */
  readonly field?: { readonly path: KeyPath; readonly says: string };
}

/** A question about the prices. Each answer sets keys of the study's `data`, or with `undefined` removes them. */
export interface FormQuestion {
  readonly key: string;
  readonly text: string;
  readonly answers: readonly { readonly label: string; readonly keys: Readonly<Record<string, unknown>> }[];
  readonly assumed?: string | number;
}

export interface UnderstoodPrices {
  readonly facts: readonly (readonly [label: string, value: string])[];
  readonly assets: readonly string[];
  readonly detected: readonly string[];
  readonly warnings: readonly string[];
}

/** What is known of a study before it runs. */
export interface StudyCheck {
  readonly suited?: Partial<Record<SuitedKey, string | number>>;
  readonly prices?: UnderstoodPrices;
  readonly questions: readonly FormQuestion[];
  readonly problems: readonly InputProblem[];
  /** Those that are not about the prices. */
  readonly warnings: readonly string[];
}

export interface FinishedRun {
  readonly title: string;
  readonly headline: string;
  readonly report: Blob;
  readonly json: Blob;
}

export interface AllocationTable {
  readonly date: string;
  readonly strategies: readonly string[];
  /** An asset, and its weight in each strategy. */
  readonly rows: readonly (readonly string[])[];
  readonly warnings: readonly string[];
  readonly json: Blob;
}

/** What the lead worker can be asked. */
export interface LeadJobs {
  check(input: StudyInput, suitedKeys: readonly SuitedKey[]): Promise<StudyCheck>;
  run(input: StudyInput): Promise<FinishedRun>;
  allocate(input: StudyInput): Promise<AllocationTable>;
}

export interface RunProgress {
  readonly message: string;
  /** From 0 to 1, where it is known. */
  readonly share?: number;
}

/** A worker's first message gives it its part. `highs` and `report` are packed. */
export type WorkerPart =
  | { readonly part: 'lead'; readonly highs: string; readonly report: string }
  | { readonly part: 'helper'; readonly highs: string; readonly lead: MessagePort };

export type ToLead =
  | { readonly id: number; readonly job: keyof LeadJobs; readonly args: readonly unknown[] }
  | { readonly helpers: readonly MessagePort[] };

export type FromLead = { readonly id: number } & (
  { readonly progress: RunProgress } | { readonly value: unknown } | { readonly problems: readonly InputProblem[] }
);

/** Carries problems to the page, from wherever they are found. */
export class ProblemsFound extends Error {
  constructor(readonly problems: readonly InputProblem[]) {
    super(problems.map(({ message }) => message).join('\n'));
  }
}
