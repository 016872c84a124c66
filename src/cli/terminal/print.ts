import type { Warning } from '../../common/index.js';

const MOST_WARNINGS = 10;
const WIDEST_LINE = 100;

/** Names come from users' files, and must not steer the terminal. */
const plain = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');

export const print = (text: string): void => void process.stdout.write(`${plain(text)}\n`);

export const printJson = (value: unknown): void => void process.stdout.write(`${JSON.stringify(value)}\n`);

/** Progress, notices and errors go to standard error. */
export const notify = (text: string): void => void process.stderr.write(`${plain(text)}\n`);

export function notifyWarnings(warnings: readonly Warning[], whereTheRestAre: string): void {
  for (const { message } of warnings.slice(0, MOST_WARNINGS)) notify(`Warning: ${message}`);
  if (warnings.length > MOST_WARNINGS) notify(`${warnings.length - MOST_WARNINGS} more warnings: ${whereTheRestAre}.`);
}

/** Breaks each paragraph at spaces, to the terminal's width. */
export function wrap(text: string, indent = ''): string {
  const width = Math.max(1, Math.min(process.stdout.columns || WIDEST_LINE, WIDEST_LINE) - indent.length);
  return text.replace(new RegExp(`(?![^\\n]{1,${width}}$)([^\\n]{1,${width}}) `, 'gm'), `$1\n${indent}`);
}
