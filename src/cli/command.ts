import { Console } from 'node:console';
import { runProgram, statusOf } from './index.js';
import { flushed, guardOutput } from './terminal/output.js';

/** Takes over this process to do what the arguments ask, and gives the exit status once all is printed. */
export async function command(args: readonly string[], onLoaded?: () => void): Promise<number> {
  // Standard output is for results alone, whatever a plugin or a package prints.
  globalThis.console = new Console(process.stderr);
  const finishOutput = guardOutput();

  const status = await runProgram(args, onLoaded);
  const outputStatus = await finishOutput().then(() => 0, statusOf);
  await flushed(process.stderr);
  return status || outputStatus;
}
