// What `runs` prints: a table for each title, with what sets each run apart from the first.
import { field, groupBy, tableOf, type TableField } from '../../common/index.js';
import type { RunSummary } from '../../node/store/index.js';
import { changesFrom } from './differences.js';
import { formatTable } from './table.js';
import { terminalWidth } from './width.js';

/** For the differences of one run. */
const MOST_LINES = 4;
const LEAST_ROOM = 30;

const STRATEGIES = field<RunSummary>('Strategies', 'integer', 'strategies');
const FIELDS: TableField<RunSummary>[] = [
  field('Run', 'text', 'run'),
  field('Started (UTC)', 'text', ({ startedAt }) => startedAt.slice(0, 16).replace('T', ' ')),
  STRATEGIES,
  field('From', 'text', 'from'),
  field('To', 'text', 'to'),
];

/** The title that was run last comes last. */
export function runList(summaries: readonly RunSummary[]): string {
  const groups = [...groupBy(summaries.toReversed(), ({ title }) => title)].reverse();
  return groups.map(([title, runs]) => `${title}\n${groupTable(runs.toReversed())}`).join('\n\n');
}

function groupTable(runs: readonly RunSummary[]): string {
  const linesWith = (fields: typeof FIELDS) => formatTable(tableOf(runs, fields)).split('\n');
  const indentOf = (lines: readonly string[]) => Math.max(...lines.map(({ length }) => length)) + 2;
  const isCramped = runs.length > 1 && indentOf(linesWith(FIELDS)) + LEAST_ROOM > terminalWidth();
  const lines = linesWith(FIELDS.filter((one) => !isCramped || one !== STRATEGIES));
  const indent = indentOf(lines);
  const room = Math.max(LEAST_ROOM, terminalWidth() - indent);
  const notes = [
    runs.length > 1 ? [`Differences from run ${runs[0].run}`] : [],
    ...runs.map((run) => packed(phrasesOf(run, runs), room)),
  ];
  return lines.map((line, i) => (line.padEnd(indent) + notes[i].join(`\n${' '.repeat(indent)}`)).trimEnd()).join('\n');
}

function phrasesOf({ run, status, differences }: RunSummary, runs: readonly RunSummary[]): string[] {
  const twin = runs.find((other) => JSON.stringify(other.differences) === JSON.stringify(differences));
  const changes =
    twin && twin.run !== run ? [`same as run ${twin.run}`] : changesFrom(runs[0].differences, differences);
  return status === 'complete' ? changes : [`(${status})`, ...changes];
}

/** As many phrases on each line as have room. One that is too long for a line is broken where it can be. */
function packed(phrases: readonly string[], room: number): string[] {
  const piece = new RegExp(`\\S.{0,${room - 1}}$|\\S.{0,${room - 2}}[ =./]|.{1,${room}}`, 'gu');
  const lines: string[] = [];
  for (const [i, phrase] of phrases.entries()) {
    const joined = `${lines.at(-1)}; ${phrase}`;
    if (i > 0 && joined.length <= room) lines[lines.length - 1] = joined;
    else if (lines.length >= MOST_LINES) return [...lines, `and ${phrases.length - i} more (see --json)`];
    else lines.push(...(phrase.match(piece) ?? []).map((line) => line.trimEnd()));
  }
  return lines;
}
