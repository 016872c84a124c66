import { readdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { loadRun, runStudy } from '../../../src/index.js';
import { Connection, listRuns, withDatabase } from '../../../src/node/store/index.js';
import { CLI, folderWith, launch, numbersOf, query, randomData, startCli, until } from '../../helpers.js';

const studyOf = (seed) => ({ data: randomData(seed, 30, 3), window: 10, strategies: ['min-variance'] });
const study = studyOf(1);
const newDatabase = () => join(folderWith(), 'runs.db');
const statuses = async (db) => (await withDatabase(db, listRuns)).map(({ status }) => status);

/** A study whose last strategy makes no decision before `gate` resolves. */
const gated = (gate, ...others) => ({
  ...study,
  strategies: ['equal-weight', ...others, { use: { name: 'gated', allocate: () => gate.then(() => ({ A0: 1 })) } }],
});

function newGate() {
  let open;
  return { gate: new Promise((resolve) => (open = resolve)), open };
}

async function lock(db) {
  const other = await Connection.open(db);
  onTestFinished(() => other.close());
  await other.script('BEGIN IMMEDIATE');
  return () => other.script('ROLLBACK');
}

test('twelve calls at once share a new database, and leave only that file', async () => {
  const db = newDatabase();
  const studies = Array.from({ length: 12 }, (_, k) => studyOf(k));
  const results = await Promise.all(studies.map((each) => runStudy(each, { db })));
  expect(new Set(results.map(({ run }) => run)).size).toBe(12);
  for (const [k, { run }] of results.entries())
    expect(numbersOf(await loadRun(db, run))).toBe(numbersOf(await runStudy(studies[k])));
  expect(readdirSync(dirname(db))).toEqual(['runs.db']);
});

describe('a run that finds the database locked says so', () => {
  const onWait = (act) => (event) => event.type === 'notice' && /Waiting .*runs\.db/.test(event.message) && act();

  test('and goes on when it is free', async () => {
    const db = newDatabase();
    await runStudy(study, { db });
    expect((await runStudy(study, { db, onEvent: onWait(await lock(db)) })).run).toBe(2);
  });

  test.each(['at its start', 'in mid-run'])('and stops on its signal %s', async (when) => {
    const db = newDatabase();
    await runStudy(study, { db });
    const { gate, open } = newGate();
    const stop = new AbortController();
    let unlock = when === 'at its start' && (await lock(db));
    const onEvent = onWait(() => stop.abort(new Error('Enough.')));
    const running = runStudy(gated(gate), { db, signal: stop.signal, onEvent });
    if (!unlock) await until(async () => (await statuses(db)).length === 2);
    unlock ||= await lock(db);
    open();
    await expect(running).rejects.toThrow('Enough.');
    await unlock();
    expect((await runStudy(gated(gate), { db })).run).toBe(2);
  });
});

test('a finished strategy is committed though no later result arrives', async () => {
  const db = newDatabase();
  await runStudy(studyOf(2), { db });
  const { gate, open } = newGate();
  const running = runStudy(gated(gate, 'min-variance'), { db, workers: 1 });
  const finished = "SELECT 1 FROM strategies JOIN tracks t ON t.id = track_id WHERE run_id = 2 AND t.status = 'ok'";
  await until(async () => (await query(db, finished)).length === 2);
  expect(await statuses(db)).toEqual(['complete', 'running']);
  open();
  await running;
});

test('a run is alive for as long as its process, whatever the name of its host', async () => {
  const folder = folderWith({
    'waiting.js': `import { existsSync } from 'node:fs';
      export default { name: 'waiting', async allocate() { while (existsSync('hold')) await new Promise((go) => setTimeout(go, 20)); return { A0: 1 }; } };`,
    'container.cjs': "require('node:os').hostname = () => 'other'; require('node:module').syncBuiltinESMExports();",
    'study.json': { ...study, strategies: ['./waiting.js'], timeout: 100 },
    hold: '',
  });
  const db = join(folder, 'tailwalk.db');
  const run = ['run', 'study.json', '--workers', '1'];
  const first = launch(process.execPath, ['-r', './container.cjs', CLI, ...run], { cwd: folder });
  await until(() => first.output.stderr.includes('Testing'));
  const second = startCli(folder, ...run);
  await until(() => second.output.stderr.includes('Testing'));
  expect(await statuses(db)).toEqual(['running', 'running']);

  first.child.kill('SIGKILL');
  await first.done;
  expect(await statuses(db)).toEqual(['unfinished', 'running']);
  rmSync(join(folder, 'hold'));
  expect((await second.done).status).toBe(0);
  await runStudy(study, { db });
  expect(readdirSync(folder).filter((file) => file.startsWith('tailwalk'))).toEqual(['tailwalk.db']);
});
