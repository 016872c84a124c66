// What the report reads of a run's study. That is JSON from this release or an earlier one, so any key may be absent.
import type { Rules } from '../../backtest/index.js';
import type { Run } from '../../evaluate/index.js';

export interface StoredFlow {
  readonly amount?: number;
  readonly share?: number;
  readonly indexed?: boolean;
  readonly date?: string;
  readonly every?: string;
  readonly from?: string;
  readonly to?: string;
}

export interface StoredStudy extends Rules {
  readonly strategies?: readonly (string | (Rules & { use: string; name?: string | number; grid?: object }))[];
  readonly flows?: readonly StoredFlow[];
  /** In a comparison of runs: the study of each by its number. */
  readonly runs?: Readonly<Record<string, StoredStudy>>;
}

/** The run's own study or, in a comparison, that of each run with its label. */
export function studiesOf(run: Run): { label?: string; study: StoredStudy }[] {
  const study = run.study as StoredStudy;
  return study.runs ? Object.entries(study.runs).map(([id, study]) => ({ label: `run ${id}`, study })) : [{ study }];
}
