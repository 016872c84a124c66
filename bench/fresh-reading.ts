// Prints what one reading of a file costs a fresh process, as in a run: its time, and the megabytes that it adds at its peak.
import { loadMarket } from '../src/data/index.js';
import { diskFiles } from '../src/node/index.js';

const [before, started] = [process.memoryUsage.rss(), performance.now()];
await loadMarket({ file: process.argv[2] }, diskFiles());
const memory = (1024 * process.resourceUsage().maxRSS - before) / 2 ** 20;
console.log(JSON.stringify({ time: performance.now() - started, memory }));
