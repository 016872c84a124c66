import { Command, CommanderError } from 'commander';
import { InputError, TailwalkError, version } from '../common/index.js';
import { notify } from './terminal/print.js';

const EXAMPLES = `
Examples:
  tailwalk run                  the bundled study
  tailwalk run prices.csv       the usual strategies on your data
  tailwalk init                 a study and a plugin to start from
  tailwalk help run             the options of a command`;

/** Only the command that is named gets loaded. */
const COMMANDS = new Map<string, () => Promise<{ define(command: Command): unknown; EXAMPLES: string }>>([
  ['run', () => import('./commands/run.js')],
  ['allocate', () => import('./commands/allocate.js')],
  ['explain', () => import('./commands/explain.js')],
  ['app', () => import('./commands/app.js')],
  ['init', () => import('./commands/init.js')],
  ['strategies', () => import('./commands/strategies.js')],
  ['inspect', () => import('./commands/inspect.js')],
  ['fetch', () => import('./commands/fetch.js')],
  ['runs', () => import('./commands/runs.js')],
  ['report', () => import('./commands/report.js')],
  ['export', () => import('./commands/export.js')],
  ['compare', () => import('./commands/compare.js')],
  ['evaluate', () => import('./commands/evaluate.js')],
  ['frontier', () => import('./commands/frontier.js')],
  ['estimation-risk', () => import('./commands/estimation-risk.js')],
  ['worker', () => import('./commands/worker.js')],
]);

/** A mistyped command line is echoed, and may hold the URL of a queue. */
const withoutPasswords = (text: string) =>
  text.replace(/(rediss?:\/+)\S*@/gi, '$1***@').replace(/(password=)[^\s&']*/g, '$1***');

export function statusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const isExpected = error instanceof TailwalkError;
  notify(
    withoutPasswords(isExpected ? `Error: ${error.message}` : ((error as Error | undefined)?.stack ?? String(error))),
  );
  return error instanceof InputError ? 2 : 1;
}

/** The command line, with the commands that these arguments need. */
export async function programOf(args: readonly string[]): Promise<Command> {
  const program = new Command('tailwalk')
    .description('Walk-forward backtests of portfolio strategies: does it beat 1/n after costs, or was it luck?')
    .version(version)
    .addHelpText('after', EXAMPLES)
    .showHelpAfterError('Add --help to see what it takes.')
    .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) })
    .exitOverride();
  const needsAll = !COMMANDS.has(args[0]) && !['--version', '-V'].includes(args[0]);
  for (const [name, load] of COMMANDS) {
    if (!needsAll && name !== args[0]) continue;
    const { define, EXAMPLES } = await load();
    define(program.command(name).addHelpText('after', `\nExamples:${EXAMPLES}`));
  }
  return program;
}

/** Does what the arguments ask, and gives the exit status. */
export async function runProgram(args: readonly string[], onLoaded?: () => void): Promise<number> {
  const program = await programOf(args);
  onLoaded?.();
  return program.parseAsync(args, { from: 'user' }).then(() => 0, statusOf);
}
