// Ways in which a strategy's result is not quite what was asked for.
import { counted } from '../common/index.js';

/** What there is to say about one decision. */
export interface Remark {
  readonly code: string;
  readonly message: string;
  readonly asset?: string;
}

/** The remarks of one kind on a walk: the first of them, and the number of dates that had one. */
export interface Caveat extends Remark {
  readonly date: string;
  readonly dates: number;
}

/** A plugin could make up a new code on every date. */
const MOST_KINDS = 20;

export function withRemarks(caveats: readonly Caveat[], remarks: readonly Remark[], date: string): readonly Caveat[] {
  const isRemarked = ({ code }: Remark) => remarks.some((remark) => remark.code === code);
  const all = caveats.map((caveat) => (isRemarked(caveat) ? { ...caveat, dates: caveat.dates + 1 } : caveat));
  for (const remark of remarks) {
    if (all.length < MOST_KINDS && !all.some(({ code }) => code === remark.code))
      all.push({ ...remark, date, dates: 1 });
  }
  return all;
}

const RULE_NOT_APPLIED = 'RULE_NOT_APPLIED';

export const ruleNotApplied = (detail: string): Remark => ({
  code: RULE_NOT_APPLIED,
  message: `It does not optimise under the study's constraints on return, risk, turnover and holdings. ${detail}`,
});

export const isUnmetLimit = ({ code }: Remark): boolean => code === RULE_NOT_APPLIED;

/** Such as "On 3 dates, first on 2003-01-31: …". */
export const caveatInWords = ({ message, date, dates }: Caveat): string =>
  `On ${dates > 1 ? `${counted(dates, 'date')}, first on ` : ''}${date}: ${message}`;
