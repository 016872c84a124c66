// Vendors date a weekly or monthly close at its period's start. Among its like that does no harm, but to meet a series
// that is dated otherwise it must stand on the day whose close it is.
import { fileName, listed } from '../../common/index.js';
import { correlation } from '../../math/index.js';
import { rowsAsOf, type Frequency } from '../calendar/calendar.js';
import { frequencyOf } from '../calendar/frequency.js';
import { mayOpenPeriods, periodOf, periodStartsOf, type PeriodStarts } from '../calendar/period-starts.js';
import type { ReadingNotes, SourceColumn } from '../source/column.js';
import type { DataOptions } from '../source/schema.js';
import type { Kind } from './panel.js';

type DatedValues = Pick<SourceColumn, 'name' | 'source' | 'dates' | 'values' | 'bars'>;

/** The study's assets, or a series that is to be put on their dates. */
export interface DatedColumns<Given extends DatedValues = DatedValues> {
  readonly columns: readonly Given[];
  readonly kind: Kind;
  readonly datedAt?: DataOptions['datedAt'];
}

/** Columns that share their dates' pattern. */
interface Group extends DatedColumns {
  readonly name: string;
  readonly starts: PeriodStarts;
  /** Its table has rows on other days too. */
  readonly sharesTable?: boolean;
}

/** A column in order of date. The change of its level between two dates is about its return. */
interface LevelSeries {
  readonly dates: readonly string[];
  readonly levels: readonly number[];
  readonly frequency: Frequency;
  readonly starts?: PeriodStarts;
}

type Moves = ReadonlyMap<string, string>;

/** How many columns of each side are compared. */
const WITNESSES = 4;
/** In standard errors: what chance gives the best of so many pairs about once in 100 times. */
const decisiveLead = (pairs: number) => Math.sqrt(6.5 + 2 * Math.log(pairs));

const distinct = (dates: readonly string[]) => [...new Set(dates)].sort();

function levelsOf({ dates, values }: DatedValues, kind: Kind): LevelSeries {
  const known = new Map<string, number>();
  values.forEach((value, i) => Number.isFinite(value) && known.set(dates[i], value));
  const own = [...known.keys()].sort();
  let total = 0;
  const levelOf = (value = NaN) => (kind === 'prices' ? Math.log(value) : (total += value));
  const levels = own.map((date) => levelOf(known.get(date)));
  return { dates: own, levels, frequency: frequencyOf(own), starts: periodStartsOf(own) };
}

function changesOn({ dates, levels }: LevelSeries, bounds: readonly string[]): number[] {
  const rows = rowsAsOf(dates, bounds);
  return rows.slice(1).map((row, t) => (row > rows[t] ? levels[row] - levels[rows[t]] : NaN));
}

/** Fisher's z of the size of the correlation, in units of its standard error. */
function agreement(a: readonly number[], b: readonly number[]): number {
  return Math.atanh(Math.min(Math.abs(correlation(a, b)), 1 - 1e-9)) * Math.sqrt(a.length - 3) || 0;
}

/** Whether the returns go with those of the others better once moved, or undefined where they do not tell. */
function fitsMoved({ columns, kind }: Group, moves: Moves, others: readonly LevelSeries[]): boolean | undefined {
  const [written, moved] = [[...moves.keys()], [...moves.values()]];
  const leads = columns.slice(0, WITNESSES).flatMap((column) => {
    const own = changesOn(levelsOf(column, kind), written);
    return others.slice(0, WITNESSES).map((other) => {
      const all = [own, changesOn(other, moved), changesOn(other, written)];
      const [a, late, early] = all.map((one) => one.filter((_, t) => all.every((each) => Number.isFinite(each[t]))));
      return (agreement(a, late) - agreement(a, early)) / Math.SQRT2;
    });
  });
  const lead = leads.reduce((best, next) => (Math.abs(next) > Math.abs(best) ? next : best), 0);
  return Math.abs(lead) > decisiveLead(leads.length) ? lead > 0 : undefined;
}

/** Each period ends on the others' last date in it, which allows for holidays and for markets that trade at weekends. */
function movesOf(starts: PeriodStarts, others: readonly LevelSeries[]): Moves {
  const fitting = others.filter((other) => !other.starts && ['daily', starts.frequency].includes(other.frequency));
  const days = distinct(fitting.flatMap(({ dates }) => dates));
  const periods = starts.dates.map((date) => periodOf(date, starts));
  const ends = periods.map(({ end }) => end);
  const rows = rowsAsOf(days, ends);
  const hasDaily = fitting.some(({ frequency }) => frequency === 'daily');
  return new Map(
    starts.dates.map((date, t) => {
      const [day, { close }] = [days[rows[t]] ?? '', periods[t]];
      const stopsShort = hasDaily && rows[t] === days.length - 1 && day < close && t < periods.length - 1;
      return [date, day >= date && !stopsShort ? day : close];
    }),
  );
}

/** What to do with one group, and whether that rests on custom alone. */
function decide(group: Group, peers: () => readonly LevelSeries[], meetsRate: boolean) {
  const { starts, columns, kind, datedAt } = group;
  const areBars = columns.every(({ bars }) => bars);
  const isAlwaysMoved = areBars && starts.isExact && starts.frequency === 'monthly';
  if (isAlwaysMoved) return { moves: movesOf(starts, []) };
  // A rate is that of its own date, and one that is a little old is no look ahead.
  const hasRate = meetsRate || kind === 'rate';
  if (hasRate && !areBars && !datedAt) return {};
  const others = peers().filter((peer) => peer.starts?.day !== starts.day || peer.frequency !== starts.frequency);
  const moves = movesOf(starts, meetsRate ? [] : others);
  if (datedAt) return { moves };
  if (others.length === 0) return {};
  const shown = hasRate ? undefined : fitsMoved(group, moves, others);
  if (shown !== undefined) return shown ? { moves } : {};
  // Sunday is also what pandas calls the week that ends on it, and who puts a price on a Monday among other days may mean it.
  const isSunday = starts.day === 'Sunday';
  if (!areBars && (isSunday || !starts.isExact || (starts.day === 'Monday' && group.sharesTable))) return {};
  const meetsByDate = others.some(({ frequency }) => frequency !== starts.frequency);
  return { moves, isGuess: isSunday || (!areBars && meetsByDate) };
}

/** The moves of each group that needs any. */
function settle(
  groups: readonly Group[],
  peers: DatedColumns,
  { detected, warnings }: ReadingNotes,
): Map<Group, Moves> {
  let levels: LevelSeries[] | undefined;
  const levelsOfPeers = () =>
    (levels ??= peers.columns.map((column) => levelsOf(column, peers.kind)).filter(({ dates }) => dates.length > 2));
  const settled = new Map<Group, Moves>();
  const reports = new Map<string, { names: string[]; isGuess?: boolean }>();
  for (const group of groups) {
    const { moves, isGuess } = decide(group, levelsOfPeers, peers.kind === 'rate');
    if (!moves) continue;
    settled.set(group, moves);
    const { frequency, day } = group.starts;
    const cure = isGuess ? ' If each is the value on its own date, set datedAt: end; if not, datedAt: start.' : '';
    const text = `${frequency} values dated ${day} are taken as those of their period's end.${cure}`;
    reports.set(text, { names: [...(reports.get(text)?.names ?? []), group.name], isGuess });
  }
  for (const [text, { names, isGuess }] of reports) {
    const message = `${listed(names)}: ${text}`;
    if (isGuess) warnings.push({ code: 'START_DATED', message });
    else detected.push(message);
  }
  return settled;
}

/** The columns of one file as a whole or, where their dates differ, each alone. */
function groupsOf(side: DatedColumns): Group[] {
  if (side.datedAt === 'end') return [];
  const suspects = side.columns.filter(({ dates, values }) => mayOpenPeriods(dates, values));
  return [...new Set(suspects.map(({ source }) => source))].flatMap((name) => {
    const columns = side.columns.filter(({ source }) => source === name);
    const starts = periodStartsOf(distinct([...new Set(columns.map(({ dates }) => dates))].flat()));
    if (starts) return { ...side, name: fileName(name), columns, starts };
    return suspects.flatMap((column) => {
      const own = column.source === name && levelsOf(column, side.kind).starts;
      return own ? { ...side, name: column.name, columns: [column], starts: own, sharesTable: true } : [];
    });
  });
}

/** The columns, with their dates moved where they must be to meet the `peers`. */
export function atPeriodEnds(
  side: DatedColumns<SourceColumn>,
  peers: DatedColumns,
  findings: ReadingNotes,
): SourceColumn[] {
  const movedDates = new Map<DatedValues, readonly string[]>();
  for (const [{ columns }, moves] of settle(groupsOf(side), peers, findings)) {
    const calendars = [...new Set(columns.map(({ dates }) => dates))];
    const moved = new Map(calendars.map((dates) => [dates, dates.map((date) => moves.get(date) ?? date)]));
    for (const column of columns) movedDates.set(column, moved.get(column.dates) ?? column.dates);
  }
  return side.columns.map((column) => ({ ...column, dates: movedDates.get(column) ?? column.dates }));
}

/** For a table whose own dates stay: the day on which to read the `peers` for each, where that is another. */
export function closingDays(table: DatedColumns, peers: DatedColumns, findings: ReadingNotes): Moves {
  const starts = table.datedAt === 'end' ? undefined : periodStartsOf(table.columns[0].dates);
  const [moves] = settle(starts ? [{ ...table, name: 'The data', starts }] : [], peers, findings).values();
  return moves ?? new Map();
}
