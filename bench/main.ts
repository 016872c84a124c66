// Runs the suites named on the command line, or all of them. `release:one,wide` names some rows of a suite.
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import type { Suite } from './measure.js';

const folder = new URL('./suites/', import.meta.url);
const known = readdirSync(folder).flatMap((file) => (file.endsWith('.js') ? [file.slice(0, -3)] : []));

async function open(request: string) {
  const [name, named] = request.split(':');
  if (!known.includes(name)) throw new Error(`There is no suite "${name}". Choose from ${known.join(', ')}.`);
  const { default: suite, ROWS = [] } = (await import(new URL(`${name}.js`, folder).href)) as {
    default: Suite;
    ROWS?: string[];
  };
  const rows = named?.split(',') ?? ROWS;
  const unknown = rows.find((row) => !ROWS.includes(row));
  if (unknown === undefined) return { name, suite, rows };
  throw new Error(
    `${name} has no row "${unknown}". ${ROWS.length > 0 ? `Choose from ${ROWS.join(', ')}` : 'It runs as a whole'}.`,
  );
}

const wanted = await Promise.all((process.argv.length > 2 ? process.argv.slice(2) : known).map(open));

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model}`);
for (const { name, suite, rows } of wanted) {
  console.log(`\n## ${name}\n\n| Work | Ours | Baseline | Ratio | Target | Met |\n|---|---|---|---|---|---|`);
  for await (const { work, ours, baseline = '', ratio = '', target = '', met } of suite(rows)) {
    console.log(
      `| ${work} | ${ours} | ${baseline} | ${ratio} | ${target} | ${met === undefined ? '' : met ? 'yes' : 'NO'} |`,
    );
  }
}
