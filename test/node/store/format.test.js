import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError, loadRun, runStudy } from '../../../src/index.js';
import { deleteRuns, MIGRATIONS, openDatabase, withDatabase } from '../../../src/node/store/index.js';
import { folderWith, numbersOf, query, randomData } from '../../helpers.js';

const study = { data: randomData(1, 30, 3), window: 10, strategies: ['cvar'] };

async function ourDatabase() {
  const db = join(folderWith(), 'runs #1?.db');
  await runStudy(study, { db });
  return db;
}

describe('a file is refused untouched', () => {
  async function expectRefusal(db, code) {
    const state = () => [readdirSync(dirname(db)), readFileSync(db).toString('hex')];
    const before = state();
    await expect(runStudy(study, { db })).rejects.toSatisfy(
      (error) => error instanceof InputError && error.code === code,
    );
    expect(state()).toEqual(before);
  }

  test.each(['date,A\n2001-01-01,1\n', 'x'])('if it is the text %j', (text) =>
    expectRefusal(join(folderWith({ 'runs.db': text }), 'runs.db'), 'NOT_OUR_DATABASE'),
  );

  test("if it is another program's database", async () => {
    const db = join(folderWith(), 'runs.db');
    await query(db, 'PRAGMA journal_mode = WAL');
    await query(db, 'CREATE TABLE runs (id)');
    await expectRefusal(db, 'NOT_OUR_DATABASE');
  });

  test('if it is from a newer version', async () => {
    const db = await ourDatabase();
    await query(db, `PRAGMA user_version = ${MIGRATIONS.length + 1}`);
    await expectRefusal(db, 'NEWER_DATABASE');
  });
});

describe('a migration', () => {
  const stateOf = async (db) =>
    (await query(db, 'SELECT user_version, (SELECT count(*) FROM periods) AS periods FROM pragma_user_version'))[0];

  test('keeps what is stored', async () => {
    const db = await ourDatabase();
    await (await openDatabase(db, { migrations: [...MIGRATIONS, 'ALTER TABLE runs ADD COLUMN note TEXT'] })).close();
    expect(await stateOf(db)).toEqual({ user_version: MIGRATIONS.length + 1, periods: 40 });
    expect(await query(db, 'SELECT note FROM runs')).toEqual([{ note: null }]);
  });

  test('that fails changes nothing', async () => {
    const db = await ourDatabase();
    await expect(openDatabase(db, { migrations: [...MIGRATIONS, 'DELETE FROM periods; NONSENSE'] })).rejects.toThrow(
      'NONSENSE',
    );
    expect(await stateOf(db)).toEqual({ user_version: MIGRATIONS.length, periods: 40 });
  });
});

test('deleting a run keeps the work that another shares, and the last takes it along', async () => {
  const db = await ourDatabase();
  const second = await runStudy(study, { db });
  const remove = (...ids) => withDatabase(db, (database) => deleteRuns(database, ids));
  await expect(remove(1, 9)).rejects.toThrow('no run 9');
  await remove(1);
  expect(numbersOf(await loadRun(db, 2))).toBe(numbersOf(second));
  await remove(2);
  for (const table of ['tracks', 'periods', 'rebalances', 'metrics', 'dates'])
    expect(await query(db, `SELECT * FROM ${table}`)).toEqual([]);
  expect((await runStudy(study, { db })).run).toBe(3);
});
