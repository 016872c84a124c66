// Saves the command's bytecode. V8 compiles a function when it is first called, so the bundled study is run first.
// The build bundles this, and starts it in an empty folder and a process of its own, since the bytecode is tied to V8's flags.
import { runCachedScript } from '../src/cli/cached-script.js';

const { exports, saveCache } = runCachedScript(process.argv[2]);
process.exitCode = await exports.command(['run', '--workers', '1', '--set', 'data.from=1998-01-01']);
saveCache();
