import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatCount } from '../../src/common/index.js';
import { dateOfDay, loadMarket } from '../../src/data/index.js';
import { Random } from '../../src/math/index.js';
import { diskFiles, packagePath } from '../../src/node/index.js';
import { type Finding, formatRatio, formatTime, medianTime } from '../measure.js';

const ASSETS = 500;
const DAYS = 2500;
/** Monday 1920-01-05. */
const FIRST_DAY = -18_259;

/** Weekday prices to four decimals, wandering round 100. */
function priceRows(assets: number, days: number): string[][] {
  const random = new Random('reading');
  const logPrices = new Float64Array(assets);
  const rows = Array.from({ length: days }, (_, t) => [
    dateOfDay(FIRST_DAY + 7 * Math.floor(t / 5) + (t % 5)),
    ...Array.from(logPrices, (last, j) =>
      (100 * Math.exp((logPrices[j] = 0.999 * last + 0.01 * random.normal()))).toFixed(4),
    ),
  ]);
  return [['Date', ...Array.from(logPrices, (_, j) => `S${j}`)], ...rows];
}

const asText = (rows: string[][], separator = ',') => rows.map((row) => `${row.join(separator)}\n`).join('');

function asLong([header, ...rows]: string[][]): string[][] {
  const ofAsset = (name: string, j: number) => rows.map((row) => [row[0], name, row[j + 1]]);
  return [['date', 'symbol', 'close'], ...header.slice(1).flatMap(ofAsset)];
}

/** The least that any reader does. It checks nothing and computes no returns. */
const splitAndConvert = (file: string, separator: string) =>
  readFileSync(file, 'utf8')
    .split('\n')
    .map((line) => line.split(separator).map(Number));

async function againstSplitting(work: string, file: string, separator: string, most?: number): Promise<Finding> {
  const baseline = await medianTime(() => splitAndConvert(file, separator));
  const ours = await medianTime(() => loadMarket({ file }, diskFiles()));
  const target = most === undefined ? {} : { target: `under ${most}×`, met: ours < most * baseline };
  return {
    work,
    ours: formatTime(ours),
    baseline: `split and Number: ${formatTime(baseline)}`,
    ratio: formatRatio(ours / baseline),
    ...target,
  };
}

function freshCost(file: string): { time: number; memory: number } {
  const script = packagePath('dist/bench/fresh-reading.js');
  const run = () => execFileSync(process.execPath, [script, file], { encoding: 'utf8' });
  const costs = [run(), run(), run()].map((output) => JSON.parse(output) as { time: number; memory: number });
  return costs.sort((a, b) => a.time - b.time)[1];
}

function scaling(work: string, large: number, small: number, format: (value: number) => string): Finding {
  const baseline = `${formatCount(DAYS)} days: ${format(small)}`;
  return {
    work,
    ours: format(large),
    baseline,
    ratio: formatRatio(large / small),
    target: 'at most 11×',
    met: large <= 11 * small,
  };
}

export default async function* reading(): AsyncIterable<Finding> {
  const folder = mkdtempSync(join(tmpdir(), 'tailwalk-bench-'));
  const write = (name: string, text: string) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
  try {
    const wide = write('wide.csv', asText(priceRows(ASSETS, DAYS)));
    const tall = write('tall.csv', asText(priceRows(ASSETS, 10 * DAYS)));
    const european = write('european.csv', asText(priceRows(ASSETS, DAYS), ';').replaceAll('.', ','));
    const long = write('long.csv', asText(asLong(priceRows(ASSETS, DAYS))));
    const [small, large] = [freshCost(wide), freshCost(tall)];

    yield await againstSplitting(`Read ${ASSETS} assets × ${formatCount(DAYS)} days`, wide, ',', 3);
    yield await againstSplitting('The same with semicolons and decimal commas', european, ';');
    yield await againstSplitting('The same as a long table', long, ',');
    yield scaling('Ten times the rows: time in a fresh process', large.time, small.time, formatTime);
    // Harsher: a process that has read before reuses its memory for the small file, but not for the large one.
    const timeOf = (file: string) => medianTime(() => loadMarket({ file }, diskFiles()), 3);
    yield scaling('Ten times the rows: time when read repeatedly', await timeOf(tall), await timeOf(wide), formatTime);
    yield scaling('Ten times the rows: peak memory', large.memory, small.memory, (size) => `${Math.round(size)} MB`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
