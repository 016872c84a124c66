// Reading a database, also one that may not be written. SQLite would make its -wal and -shm files even for that.
import { createReadStream, existsSync, realpathSync, statSync } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError, messageOf } from '../../common/index.js';
import { Connection, using } from './connection.js';
import { MIGRATIONS } from './migrations.js';
import { formatOf, hasContents, inspect, migrate, unwritablePart, withDatabase } from './open.js';
import type { Waiting } from './patience.js';

type Work<Result> = (database: Connection) => Promise<Result>;

/** `work` must only read, and may be repeated. Nothing is left beside the database. */
export async function readDatabase<Result>(
  file: string,
  work: Work<Result>,
  { migrations = MIGRATIONS, ...waiting }: Waiting & { migrations?: readonly string[] } = {},
): Promise<Result> {
  hasContents(file, false);
  if (unwritablePart(file) === undefined) return withDatabase(file, work, { migrations, ...waiting });
  await inspect(file, migrations);
  const path = realpathSync(file);
  const readCopy = () => inCopy(file, path, migrations, work);
  const readInPlace = (access: 'read' | 'untouched') =>
    using(Connection.open(file, { access, ...waiting }), async (database) =>
      (await formatOf(database, migrations)) < migrations.length ? readCopy() : work(database),
    );

  for (;;) {
    const hasLog = existsSync(`${path}-wal`);
    if (hasLog && existsSync(`${path}-shm`)) return readInPlace('read');
    // No lock protects these two, so what was read counts only if nobody wrote meanwhile.
    const before = statSync(path).mtimeMs;
    const reading = hasLog ? readCopy() : readInPlace('untouched');
    await reading.catch(() => undefined);
    if (statSync(path).mtimeMs === before) return reading;
  }
}

/** Recovering a log without its index, and migrating, both need a file to write to. */
async function inCopy<Result>(
  file: string,
  path: string,
  migrations: readonly string[],
  work: Work<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'tailwalk-')).catch(refuse);
  const copy = join(folder, 'copy.db');
  try {
    for (const suffix of ['', '-wal'].filter((suffix) => existsSync(path + suffix)))
      await writeFile(copy + suffix, createReadStream(path + suffix)).catch(refuse);
    return await using(Connection.open(file, { path: copy }), async (database) => {
      await migrate(database, migrations);
      return work(database);
    });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }

  function refuse(error: unknown): never {
    const problem = `${file} is read-only and must be copied to be read, which failed: ${messageOf(error)}.`;
    throw new InputError('CANNOT_WRITE', `${problem} Copy it, with any -wal file, to a folder that you may write to.`);
  }
}
