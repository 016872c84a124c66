#!/usr/bin/env node
import { Console } from 'node:console';
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError } from 'commander';
import { InputError, TailwalkError } from '../common/index.js';
import { version } from '../node/index.js';
import { addAllocateCommand } from './commands/allocate.js';
import { addCompareCommand } from './commands/compare.js';
import { addEstimationRiskCommand } from './commands/estimation-risk.js';
import { addEvaluateCommand } from './commands/evaluate.js';
import { addExportCommand } from './commands/export.js';
import { addFetchCommand } from './commands/fetch.js';
import { addFrontierCommand } from './commands/frontier.js';
import { addInitCommand } from './commands/init.js';
import { addInspectCommand } from './commands/inspect.js';
import { addReportCommand } from './commands/report.js';
import { addRunCommand } from './commands/run.js';
import { addRunsCommand } from './commands/runs.js';
import { addStrategiesCommand } from './commands/strategies.js';
import { addWorkerCommand } from './commands/worker.js';
import { flushed, guardOutput } from './terminal/output.js';
import { notify } from './terminal/print.js';

const EXAMPLES = `
Examples:
  tailwalk run                  the bundled study
  tailwalk run prices.csv       the usual strategies on your data
  tailwalk init                 a study and a plugin to start from
  tailwalk help run             the options of a command`;

const COMMANDS = [
  addRunCommand,
  addAllocateCommand,
  addInitCommand,
  addStrategiesCommand,
  addInspectCommand,
  addFetchCommand,
  addRunsCommand,
  addReportCommand,
  addExportCommand,
  addCompareCommand,
  addEvaluateCommand,
  addFrontierCommand,
  addEstimationRiskCommand,
  addWorkerCommand,
];

/** A mistyped command line is echoed, and may hold the URL of a queue. */
const withoutPasswords = (text: string) =>
  text.replace(/(rediss?:\/+)\S*@/gi, '$1***@').replace(/(password=)[^\s&']*/g, '$1***');

function statusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const isExpected = error instanceof TailwalkError;
  notify(
    withoutPasswords(isExpected ? `Error: ${error.message}` : ((error as Error | undefined)?.stack ?? String(error))),
  );
  return error instanceof InputError ? 2 : 1;
}

// Left alone, V8 lets the heap grow to four times what is in use, which takes a large sweep past a gigabyte.
setFlagsFromString('--heap-growing-percent=50');
// Standard output is for results alone, whatever a plugin or a package prints.
globalThis.console = new Console(process.stderr);
const finishOutput = guardOutput();

const program = new Command('tailwalk')
  .description('Walk-forward backtests of portfolio strategies: does it beat 1/n after costs, or was it luck?')
  .version(version)
  .addHelpText('after', EXAMPLES)
  .showHelpAfterError('Add --help to see what it takes.')
  .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) })
  .exitOverride();
for (const addCommand of COMMANDS) addCommand(program);

const status = await program.parseAsync().then(() => 0, statusOf);
const outputStatus = await finishOutput().then(() => 0, statusOf);
await flushed(process.stderr);
// What a package left running, such as a connection, must not keep the process alive.
process.exit(status || outputStatus);
