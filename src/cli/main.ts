#!/usr/bin/env node
// The build makes this file CommonJS, which Node starts sooner than a module.
import { join } from 'node:path';
import { runCachedScript } from './cached-script.js';
import type * as Bundle from './command.js';
import { tuneV8 } from './tune-v8.js';

const { command } = runCachedScript<typeof Bundle>(join(__dirname, '../command.js')).exports;
// What a package left running, such as a connection, must not keep the process alive.
void command(process.argv.slice(2), tuneV8).then((status) => process.exit(status));
