import { withSamples } from './samples.js';
import { Shell } from './shell.js';
import { loadSources, withTables } from './tables.js';

let sources;

/** A page's text with fresh tables and samples, and the shell in which its commands ran. `folder` must be empty. */
export async function generate(text, folder) {
  sources ??= await loadSources();
  const shell = new Shell(folder);
  return { text: await withSamples(withTables(text, sources), shell), shell };
}
