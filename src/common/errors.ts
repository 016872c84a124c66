import type { ReadingQuestion } from './question.js';

/** An error with a stable `code`, so that programs need not parse its message. */
export class TailwalkError extends Error {
  override name = 'TailwalkError';

  constructor(
    readonly code: string,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** Input that the user must correct. The message names the place, the value and the cure. Exit status 2. */
export class InputError extends TailwalkError {
  override name = 'InputError';
  /** What the user could be asked, in place of correcting a file. */
  declare readonly questions?: readonly ReadingQuestion[];

  constructor(code: string, message: string, options?: ErrorOptions & Pick<InputError, 'questions'>) {
    super(code, message, options);
    if (options?.questions?.length) this.questions = options.questions;
  }
}

/** No weights can be given for one window. The study's failure policy applies, and the message is stored. */
export class AllocationError extends TailwalkError {
  override name = 'AllocationError';
}

/** The machine failed, as for want of memory. It says nothing about a strategy, so the run stops and can be resumed. */
export class MachineError extends TailwalkError {
  /** The failure of the machine that `error` stands for, if any. */
  static behind(error: unknown): MachineError | undefined {
    if (error instanceof MachineError) return error;
    if (!(error instanceof RangeError && /allocation failed|out of memory/i.test(error.message))) return undefined;
    const message = `The machine ran out of memory (${error.message}). Free some or use fewer workers, and run again.`;
    return new MachineError('OUT_OF_MEMORY', message, { cause: error });
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
