import { AllocationError } from '../common/index.js';
import type { History } from '../data/index.js';
import { privateCopy } from '../estimate/index.js';
import { trackingError, type Term } from '../terms/index.js';
import { RollingWindows, type WindowSpan } from './rolling-windows.js';
import type { WindowRule } from './settings.js';

/** The tracking error over a window's returns as they were, whatever the study's estimator makes of them. */
export function trackingErrorOver(span: WindowSpan, history: History, rule: WindowRule, isTrusted = false): Term {
  const windows = new RollingWindows(history, rule);
  const window = isTrusted ? windows.window(span) : privateCopy(windows.window(span));
  const benchmark = history.benchmark && windows.returnsOf(history.benchmark, span)[0];
  const missing = benchmark?.findLastIndex(Number.isNaN) ?? -1;
  if (missing < 0) return trackingError(window, windows.periodsPerYear(span), benchmark);
  const problem = `The benchmark has no return for the period to ${window.dates[missing]}`;
  throw new AllocationError('SHORT_BENCHMARK', `${problem}, which the tracking error's window needs.`);
}
