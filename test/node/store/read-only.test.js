import { chmodSync, copyFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { runStudy } from '../../../src/index.js';
import { Connection } from '../../../src/node/store/index.js';
import { folderWith, launch, numbersOf, randomData, ROOT } from '../../helpers.js';

const studyOf = (seed) => ({ data: randomData(seed, 30, 3), window: 10, strategies: ['min-variance'] });

/** Root may write anywhere, so it becomes "nobody" once the code is loaded. */
const USER = `
  import { loadRun, runStudy } from '${pathToFileURL(join(ROOT, 'dist/src/index.js'))}';
  const [study, ...files] = JSON.parse(process.argv[1]);
  await runStudy(study, { db: 'own.db' });
  await loadRun('own.db');
  if (process.getuid() === 0) process.setuid(65534);
  const outcomes = [];
  for (const db of files)
    outcomes.push({ read: await loadRun(db), refusal: await runStudy(study, { db }).catch((error) => error.message) });
  console.log(JSON.stringify(outcomes));`;

test('a read-only database or folder is read whole, refuses a run, and gains no file', async () => {
  const source = join(folderWith(), 'runs.db');
  await runStudy(studyOf(1), { db: source });
  const cases = [];
  const add = (latest, suffixes, fileMode, folderMode) => {
    const db = join(folderWith(), 'runs.db');
    for (const suffix of suffixes) {
      copyFileSync(source + suffix, db + suffix);
      chmodSync(db + suffix, fileMode);
    }
    chmodSync(dirname(db), folderMode);
    onTestFinished(() => chmodSync(dirname(db), 0o700));
    cases.push({ db, latest, files: readdirSync(dirname(db)), obstacle: fileMode === 0o444 ? db : dirname(db) });
  };
  const addEach = (latest, suffixes) => {
    add(latest, suffixes, 0o444, 0o777);
    add(latest, suffixes, 0o666, 0o555);
    add(latest, suffixes, 0o444, 0o555);
  };
  addEach(await runStudy(studyOf(2), { db: source }), ['']);

  // While another connection is open, the next run stays in the log, as after a crash.
  const other = await Connection.open(source);
  await other.all('SELECT * FROM runs');
  const logged = await runStudy(studyOf(3), { db: source });
  addEach(logged, ['', '-wal']);
  addEach(logged, ['', '-wal', '-shm']);
  await other.close();

  const input = JSON.stringify([studyOf(4), ...cases.map(({ db }) => db)]);
  const user = launch(process.execPath, ['--input-type=module', '-e', USER, input], { cwd: folderWith() });
  const { status, stdout, stderr } = await user.done;
  expect(status, stderr).toBe(0);
  const outcomes = JSON.parse(stdout);
  for (const [k, { db, latest, files, obstacle }] of cases.entries()) {
    expect(numbersOf(outcomes[k].read)).toBe(numbersOf(latest));
    expect(outcomes[k].refusal).toContain(`${obstacle} is read-only`);
    expect(readdirSync(dirname(db))).toEqual(files);
  }
});
