import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { runInProcess } from '../scripts/docs/in-process.js';
import { Random } from '../src/math/index.js';
import { Connection } from '../src/node/store/index.js';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const CLI = join(ROOT, 'dist/src/cli/main.js');
export const DOW30 = join(ROOT, 'data/dow30.csv');

/** A folder with these files, removed when the test ends. An object is written as JSON. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'tailwalk-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder, files) {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const isData = typeof contents === 'object' && !(contents instanceof Uint8Array);
    writeFileSync(join(folder, name), isData ? JSON.stringify(contents) : contents);
  }
}

/** Starts a process that is killed when the test ends. `output` grows as it prints, and `done` gives all of it. */
export function launch(command, args, options) {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  onTestFinished(() => child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
  const done = new Promise((resolve, reject) =>
    child.on('error', reject).on('close', (status) => resolve({ status, ...output })),
  );
  return { child, output, done };
}

/** Starts the built command. That is slow: use it for signals, pipes, limits, the environment and what plugins print. */
export const startCli = (cwd, ...args) => launch(process.execPath, [CLI, ...args], { cwd });

/** Runs a command in this process. Only one can at a time: use `startCli` for the others. */
export async function cli(cwd, ...args) {
  const { status, textOf } = await runInProcess(cwd, args);
  return { status, stdout: textOf('stdout'), stderr: textOf('stderr') };
}

/** The JSON that a finished command printed, with its notices. */
export function jsonOf({ status, stdout, stderr }) {
  if (status !== 0) throw new Error(`Exit status ${status}: ${stderr}`);
  return { ...JSON.parse(stdout), stderr };
}

export const cliJson = async (cwd, ...args) => jsonOf(await cli(cwd, ...args, '--json'));

/** For a result that several tests look at: the first that asks for it makes it. */
export function once(make) {
  let made;
  return () => (made ??= make());
}

export async function query(file, sql, ...values) {
  const database = await Connection.open(file);
  try {
    return await database.all(sql, ...values);
  } finally {
    await database.close();
  }
}

export async function until(holds) {
  while (!(await holds())) await sleep(20);
}

/** Dates `step` days apart, from Friday 5 January 2001. */
export const datesEvery = (step, count) =>
  Array.from({ length: count }, (_, t) => new Date(Date.UTC(2001, 0, 5 + step * t)).toISOString().slice(0, 10));

export const weekdays = (count) =>
  datesEvery(1, 2 * count)
    .filter((date) => new Date(date).getUTCDay() % 6 !== 0)
    .slice(0, count);

/** A study's `data`: weekly returns with a common factor. */
export function randomData(seed, rows, assets, dates = datesEvery(7, rows)) {
  const random = new Random('data', seed);
  const returns = dates.map(() => {
    const factor = random.normal();
    return Array.from({ length: assets }, (_, j) => 0.002 + 0.015 * factor + 0.02 * (1 + j / assets) * random.normal());
  });
  return { dates, assets: Array.from({ length: assets }, (_, j) => `A${j}`), returns };
}

/** Weekly data on A, B, ...: two flat rows for a window of 2, and then the given ones. */
export function dataOf(...rows) {
  const assets = [...'ABCDE'].slice(0, rows[0].length);
  const flat = assets.map(() => 0);
  return { dates: datesEvery(7, rows.length + 2), assets, returns: [flat, flat, ...rows], maxGap: 0 };
}

export const byName = (result, name) => result.strategies.find((strategy) => strategy.name === name);

/** What must be the same, bit for bit, in two runs of one study: a short digest of each part, so that a failure can be read. */
export function numbersOf({ dates, strategies, comparisons, universes }) {
  const parts = [
    ['dates', dates],
    ...strategies.map((strategy) => [strategy.name, strategy]),
    ['tests', [comparisons, universes]],
  ];
  return parts
    .map(([name, part]) => `${name}: ${createHash('sha256').update(JSON.stringify(part)).digest('hex')}`)
    .join('\n');
}
