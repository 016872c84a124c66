// Where each window begins, and the date on which all strategies start.
import { firstFullRow, windowRows, type Rules, type WindowRule } from '../../backtest/index.js';
import { isFiner, type Market, type MarketNeeds } from '../../data/index.js';
import type { Path, StudyDocument } from '../document/document.js';
import type { StrategyConfig } from './plan.js';

export const USUAL_WINDOW = { daily: 252, weekly: 100, monthly: 60, quarterly: 20, yearly: 10 };

interface PlacedWindow {
  readonly rule: WindowRule;
  readonly path: Path;
}

const movesStart = ({ listed, plugin }: StrategyConfig) => listed && plugin !== undefined;

export function windowlessOf(configs: readonly StrategyConfig[]): MarketNeeds['windowless'] {
  const hasNone = ({ rules: { window } }: StrategyConfig) =>
    (typeof window === 'object' ? window.length : window) === 0;
  if (!configs.some(hasNone)) return undefined;
  return configs.filter(movesStart).every(hasNone) ? 'all' : 'some';
}

/**
 * The row of the first decision, and each config's window. An added benchmark and a meta-strategy estimate nothing, so they
 * do not move the start: where the study's window is not full by then, they take the first strategy's.
 */
export function timelineOf(
  configs: readonly StrategyConfig[],
  start: string | undefined,
  market: Market,
  rowsAfter: number,
  document: StudyDocument,
): { firstRow: number; windows: WindowRule[] } {
  const placed = configs.map(({ rules, pathOf }) => placeWindow(rules.window, pathOf('window'), market, document));
  const binding = placed.filter((_, i) => movesStart(configs[i]));
  const firstRow = firstDecisionRow(binding, start, market, rowsAfter, document);
  const isFull = ({ length, frequency }: WindowRule) =>
    (firstFullRow(market, length, frequency) ?? Infinity) <= firstRow;
  const lacksRows = ({ listed, rules }: StrategyConfig, { length }: WindowRule) =>
    !listed && length === 0 && rules.cash?.volatilityTarget !== undefined;
  return {
    firstRow,
    windows: placed.map(({ rule }, i) => (isFull(rule) && !lacksRows(configs[i], rule) ? rule : binding[0].rule)),
  };
}

export function placeWindow(given: Rules['window'], path: Path, market: Market, document: StudyDocument): PlacedWindow {
  const { length, expanding, frequency } = typeof given === 'object' ? given : { length: given };
  if (length === 0) return { rule: { length }, path };
  if (frequency && isFiner(frequency, market.frequency)) {
    const problem = `is ${frequency}, but the data are ${market.frequency}. It can only be lower than the data's.`;
    throw document.refusal([...path, 'frequency'], problem, 'FREQUENCY_TOO_FINE');
  }
  return { rule: { length: length ?? USUAL_WINDOW[frequency ?? market.frequency], expanding, frequency }, path };
}

/** The row of the first decision. At least `rowsAfter` must follow it. */
export function firstDecisionRow(
  windows: readonly PlacedWindow[],
  start: string | undefined,
  market: Market,
  rowsAfter: number,
  document: StudyDocument,
): number {
  const { dates } = market;
  const lastRow = dates.length - 1 - rowsAfter;
  let earliest = 0;
  for (const window of windows) {
    const row = firstFullRow(market, window.rule.length, window.rule.frequency) ?? Infinity;
    if (row > lastRow) throw tooShort(window, market, rowsAfter, document);
    earliest = Math.max(earliest, row);
  }
  if (start === undefined) return earliest;

  const row = dates.findIndex((date) => date >= start);
  if (row >= earliest && row <= lastRow) return row;
  const range = `The windows and the data allow a first decision from ${dates[earliest]} to ${dates[lastRow]}.`;
  if (!(row >= 0 && row < earliest))
    throw document.refusal(['start'], `is ${start}, which is too late. ${range}`, 'BAD_START');
  const lengths = windows.map(({ rule }) => {
    const { ends, skipped } = windowRows(market, rule.frequency);
    return ends.filter((end) => end <= row).length - skipped;
  });
  const longest = Math.min(...lengths);
  const cure =
    longest >= 2
      ? `To start then, set window to ${longest} or less.`
      : `A shorter window allows an earlier start, but it needs at least 2 returns.`;
  const note = 'Strategies that estimate nothing, such as fixed-weights, may have window: 0.';
  throw document.refusal(['start'], `is ${start}, which is too early. ${range} ${cure} ${note}`, 'BAD_START');
}

function tooShort({ rule, path }: PlacedWindow, market: Market, rowsAfter: number, document: StudyDocument): Error {
  const { ends, skipped } = windowRows(market, rule.frequency);
  const count = ends.length - skipped;
  const span = `${count} ${rule.frequency ?? market.frequency} returns, from ${market.dates[0]} to ${market.dates.at(-1)}`;
  const need = rowsAfter > 0 ? `, and a test needs ${rule.length + rowsAfter} or more` : '';
  const cure =
    count - rowsAfter >= 2
      ? `Use a longer history, or a window of at most ${count - rowsAfter}.`
      : 'Use a longer history.';
  return document.refusal(
    path,
    `is ${rule.length}, but the data have only ${span}${need}. ${cure}`,
    'HISTORY_TOO_SHORT',
  );
}
