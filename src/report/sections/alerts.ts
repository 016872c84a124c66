// What a reader must know before trusting the summary.
import { endOf, isUnmetLimit } from '../../backtest/index.js';
import { counted, groupBy } from '../../common/index.js';
import { listOf, namesOf, setApartNote } from '../../evaluate/index.js';
import { sum } from '../../math/index.js';
import { chosenSections } from '../page/options.js';
import { shortened } from '../page/format.js';
import { text, type Block } from '../page/page.js';
import type { ReportData } from '../page/report-data.js';

const MOST_ALERTS = 3;
const LONGEST_ALERT = 250;

/** The gravest in words, and the others counted. */
export function alerts({ run, all, setApart }: ReportData): Block[] {
  const ended = run.strategies.filter(({ status }) => status !== 'ok');
  const apart = setApart.length > 0 ? [setApartNote(namesOf(setApart))] : [];
  const ends = ended.slice(0, MOST_ALERTS - apart.length).map(endOf);
  // A warning on a strategy that ended or never decided would say the same again.
  const covered = new Set<string | undefined>(namesOf([...ended, ...setApart]));
  const kinds = groupBy(run.warnings, ({ code }) => code);
  const warnings = [...kinds.values()]
    .flatMap((kind) => kind.find(({ strategy }) => !covered.has(strategy)) ?? [])
    // One on a date of the data, such as a jump, matters less than one on the study.
    .sort((a, b) => Number(a.date !== undefined && !a.strategy) - Number(b.date !== undefined && !b.strategy))
    .slice(0, MOST_ALERTS - apart.length - ends.length);
  const lines = [...apart, ...ends, ...warnings.map(({ message }) => message)];
  const inFull = warnings.filter(({ message }) => message.length <= LONGEST_ALERT);
  const numbers = [
    [ended.length - ends.length, 'more early end'],
    [inFull.length < run.warnings.length ? run.warnings.length : 0, 'warning'],
    [sum(all.map(({ fallbacks }) => fallbacks)), 'fallback'],
    [run.strategies.filter(({ caveats }) => caveats?.some(isUnmetLimit)).length, 'unmet limit'],
    [new Set(run.strategies.flatMap(({ delistings }) => delistings.map(({ asset }) => asset))).size, 'delisted asset'],
  ] as const;
  const others = numbers.filter(([number]) => number > 0).map(([number, noun]) => counted(number, noun));
  const place = chosenSections(run).includes('checks')
    ? 'The section “Warnings and checks”'
    : 'The section “Warnings and checks”, which this report leaves out,';
  const rest = others.length > 0 ? [`${place} lists ${listOf(others)}.`] : [];
  return [...lines.map((line) => shortened(line, LONGEST_ALERT)), ...rest].map((line) => text('alert', line));
}
