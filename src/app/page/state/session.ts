// The page's state: it checks the draft after each change, and runs it on request.
import { messageOf } from '../../../common/index.js';
import {
  ProblemsFound,
  type AllocationTable,
  type FinishedRun,
  type FormQuestion,
  type InputProblem,
  type RunProgress,
  type StudyCheck,
  type StudyInput,
  type SuitedKey,
} from '../../shared/messages.js';
import { adjusted, EMPTY_DRAFT, signatureOf, SUITED_PATHS, type Draft } from './draft.js';
import { valueAt, type StudyEdit } from './study-text.js';
import { Cancelled, Workers } from './workers.js';

/** So that a number is not refused when half of it is typed. */
const TYPING_PAUSE_MS = 300;

export interface ShownRun extends FinishedRun {
  readonly draft: Draft;
  readonly allocation?: AllocationTable;
}

export interface SessionState {
  readonly draft: Draft;
  /** Of an earlier draft, while the present one is being checked. */
  readonly check: StudyCheck;
  readonly isChecking: boolean;
  /** Each question stays until other prices are chosen, so that its answer can be changed. */
  readonly questions: readonly FormQuestion[];
  /** What went wrong with the last action. It is cleared by the next. */
  readonly failures: readonly InputProblem[];
  readonly progress?: RunProgress;
  readonly ending?: 'cancelled' | 'refused';
  readonly result?: ShownRun;
}

const UNCHECKED: StudyCheck = { questions: [], problems: [], warnings: [] };

const inputOf = ({ name, text, files }: Draft): StudyInput => ({ name, text, files });
const sourceOf = ({ contents }: Draft) => JSON.stringify(valueAt(contents, ['data', 'file']));
const copiesOf = ({ files }: Draft) => files.map(({ id }) => id).join();

export const isStale = ({ result, draft }: SessionState): boolean =>
  result !== undefined && signatureOf(result.draft) !== signatureOf(draft);

export class Session {
  state: SessionState = { draft: EMPTY_DRAFT, check: UNCHECKED, isChecking: false, questions: [], failures: [] };
  onChange?: (state: SessionState) => void;
  readonly #workers = new Workers();
  /** Changes that take time are made in order, and a run waits for them. */
  #changing: Promise<unknown> = Promise.resolve();
  #checking?: Promise<void>;
  #checked = EMPTY_DRAFT;
  #pause?: ReturnType<typeof setTimeout>;
  /** The job that Cancel would stop. */
  #job?: { readonly isRun: boolean };

  /** A change from the keyboard, which shows at once. */
  change(make: (draft: Draft) => Draft): void {
    try {
      this.#adopt(make(this.state.draft), TYPING_PAUSE_MS);
    } catch (error) {
      this.#fail(new ProblemsFound([{ part: 'study', message: `Make this change in the text: ${messageOf(error)}.` }]));
    }
  }

  /** A change that may first have to read a file. */
  load(make: (draft: Draft) => Draft | Promise<Draft>): void {
    this.#changing = this.#changing
      .then(async () => this.#adopt(await make(this.state.draft), 0))
      .catch((error: unknown) => this.#fail(error));
  }

  run(): Promise<void> {
    return this.#work('Reading the prices.', true, async (isCurrent, onProgress) => {
      await this.#changing;
      if (isCurrent()) await this.#check();
      if (!isCurrent()) return;
      const { draft, check, failures } = this.state;
      if (draft.text.trim() === '')
        throw new ProblemsFound([{ part: 'prices', message: 'Choose a file of prices first, or try the example.' }]);
      if (failures.length + check.problems.length > 0) return this.#set({ ending: 'refused' });
      const finished = await this.#workers.ask('run', [inputOf(draft)], onProgress);
      this.#set({ result: { ...finished, draft } });
    });
  }

  /** It replays the whole backtest, so it waits until it is wanted. */
  allocate(): Promise<void> {
    return this.#work("Working out today's allocation.", false, async () => {
      const { result } = this.state;
      if (!result) return;
      this.#set({ result: { ...result, allocation: await this.#workers.ask('allocate', [inputOf(result.draft)]) } });
    });
  }

  cancel(): void {
    const ending = this.#job?.isRun ? 'cancelled' : undefined;
    this.#job = undefined;
    this.#workers.stop();
    this.#set({ progress: undefined, ending });
  }

  #set(changes: Partial<SessionState>): void {
    this.state = { ...this.state, ...changes };
    this.onChange?.(this.state);
  }

  #fail(error: unknown): void {
    if (error instanceof Cancelled) return;
    const unexpected = { part: 'run', message: `tailwalk failed unexpectedly: ${messageOf(error)}` } as const;
    this.#set({ failures: error instanceof ProblemsFound ? error.problems : [unexpected], ending: 'refused' });
  }

  #adopt(draft: Draft, pause: number): void {
    // A new copy of a file keeps the answers that were given, so their questions stay in sight.
    const afresh =
      sourceOf(draft) !== sourceOf(this.state.draft)
        ? { check: UNCHECKED, questions: [] }
        : copiesOf(draft) !== copiesOf(this.state.draft) && { check: UNCHECKED };
    this.#set({ draft, isChecking: true, failures: [], ending: undefined, ...afresh });
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => this.#check().catch((error: unknown) => this.#fail(error)), pause);
  }

  async #work(
    message: string,
    isRun: boolean,
    work: (isCurrent: () => boolean, onProgress: (progress: RunProgress) => void) => Promise<void>,
  ): Promise<void> {
    if (this.#job) return;
    const job = (this.#job = { isRun });
    const isCurrent = () => this.#job === job;
    this.#set({ progress: { message }, ending: undefined, failures: [] });
    await work(isCurrent, (progress) => this.#set({ progress })).catch((error: unknown) => this.#fail(error));
    if (!isCurrent()) return;
    this.#job = undefined;
    this.#set({ progress: undefined });
  }

  /** Ends when the check is that of the latest draft. */
  #check(): Promise<void> {
    return (this.#checking ??= this.#catchUp().finally(() => {
      this.#checking = undefined;
      this.#set({ isChecking: false });
    }));
  }

  async #catchUp(): Promise<void> {
    while (this.#checked !== this.state.draft) {
      const { draft } = this.state;
      const check = draft.text.trim()
        ? await this.#workers.ask('check', [inputOf(draft), draft.suitedKeys])
        : UNCHECKED;
      if (draft !== this.state.draft) continue;
      const edits = Object.entries(check.suited ?? {})
        .map(([key, value]): StudyEdit => [SUITED_PATHS[key as SuitedKey], value])
        .filter(([path, value]) => valueAt(draft.contents, path) !== value);
      const suited = adjusted(draft, edits);
      if (suited.text !== draft.text) {
        this.#set({ draft: suited });
        continue;
      }
      this.#checked = draft;
      const { questions: asked } = this.state;
      const kept = asked.map((old) => check.questions.find(({ key }) => key === old.key) ?? old);
      const added = check.questions.filter(({ key }) => !asked.some((old) => old.key === key));
      this.#set({ check, questions: [...kept, ...added] });
    }
  }
}
