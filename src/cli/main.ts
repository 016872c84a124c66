#!/usr/bin/env node
import { Console } from 'node:console';
import { setFlagsFromString } from 'node:v8';
import { runProgram, statusOf } from './index.js';
import { flushed, guardOutput } from './terminal/output.js';

// Left alone, V8 lets the heap grow to four times what is in use, which takes a large sweep past a gigabyte.
setFlagsFromString('--heap-growing-percent=50');
// Standard output is for results alone, whatever a plugin or a package prints.
globalThis.console = new Console(process.stderr);
const finishOutput = guardOutput();

const status = await runProgram(process.argv.slice(2));
const outputStatus = await finishOutput().then(() => 0, statusOf);
await flushed(process.stderr);
// What a package left running, such as a connection, must not keep the process alive.
process.exit(status || outputStatus);
