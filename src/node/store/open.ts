import { accessSync, constants, existsSync, mkdirSync, realpathSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, messageOf, TailwalkError } from '../../common/index.js';
import { Connection, notOurs, using } from './connection.js';
import { MIGRATIONS } from './migrations.js';
import type { Waiting } from './patience.js';

/** "TLWK", in the field that SQLite's header keeps for the program that owns a file. */
const APPLICATION_ID = 0x544c574b;

interface Options extends Waiting {
  readonly create?: boolean;
  readonly migrations?: readonly string[];
}

/** Opens one of our databases for writing, in the current format. Any other file is refused untouched. */
export async function openDatabase(
  file: string,
  { create = false, migrations = MIGRATIONS, ...waiting }: Options = {},
): Promise<Connection> {
  if (hasContents(file, create)) await inspect(file, migrations);
  const obstacle = unwritablePart(file);
  if (obstacle !== undefined) {
    const cure = 'Allow writing to it, or name another file with --db.';
    throw new InputError('CANNOT_WRITE', `Cannot write to the database ${file}: ${obstacle} is read-only. ${cure}`);
  }
  const connection = await Connection.open(file, waiting);
  try {
    await migrate(connection, migrations);
    // With a write-ahead log, readers and the writer do not block each other.
    if (create) await connection.script('PRAGMA journal_mode = WAL');
    await connection.script('PRAGMA foreign_keys = ON; PRAGMA synchronous = NORMAL');
    return connection;
  } catch (error) {
    await connection.close();
    throw error;
  }
}

export const withDatabase = <Result>(
  file: string,
  work: (database: Connection) => Promise<Result>,
  options?: Options,
): Promise<Result> => using(openDatabase(file, options), work);

/** Asked before SQLite is, which would leave its -wal and -shm files behind, and read-only too. */
export function unwritablePart(file: string): string | undefined {
  const path = existsSync(file) ? realpathSync(file) : file;
  return [path, dirname(path), `${path}-wal`, `${path}-shm`].find((part) => {
    try {
      accessSync(part, constants.W_OK);
      return false;
    } catch (error) {
      return (error as NodeJS.ErrnoException).code !== 'ENOENT';
    }
  });
}

export function hasContents(file: string, create: boolean): boolean {
  let stats;
  try {
    if (create) mkdirSync(dirname(file), { recursive: true });
    stats = statSync(file, { throwIfNoEntry: false });
  } catch (error) {
    throw new InputError(
      'CANNOT_WRITE',
      `Cannot use ${file} as a database: ${messageOf(error)}. Name another file with --db.`,
    );
  }
  // SQLite takes a file of one byte for an empty database, and would overwrite it.
  if (stats && (!stats.isFile() || stats.size === 1)) throw notOurs(file);
  if (stats?.size || create) return Boolean(stats?.size);
  throw new InputError(
    'FILE_NOT_FOUND',
    `There is no database ${file}. Make one with "tailwalk run", or name yours with --db.`,
  );
}

/** SQLite may write to a file that it only opens, so the first look is with that switched off. */
export async function inspect(file: string, migrations: readonly string[]): Promise<void> {
  const connection = await Connection.open(file, { access: 'untouched' });
  try {
    if ((await formatOf(connection, migrations)) === 0) throw notOurs(file);
  } catch (error) {
    // Without its log, a file that is being written looks damaged. A proper opening will tell.
    if (!(error instanceof TailwalkError && error.code === 'DATABASE_DAMAGED')) throw error;
  } finally {
    await connection.close();
  }
}

/** 0 for an empty file. */
export async function formatOf(connection: Connection, migrations: readonly string[]): Promise<number> {
  const [{ owner, format, tables }] = await connection.all<{ owner: number; format: number; tables: number }>(
    `SELECT application_id AS owner, user_version AS format, (SELECT count(*) FROM sqlite_master) AS tables
     FROM pragma_application_id, pragma_user_version`,
  );
  if (owner === 0 && tables === 0) return 0;
  if (owner !== APPLICATION_ID) throw notOurs(connection.file);
  if (format <= migrations.length) return format;
  throw new InputError(
    'NEWER_DATABASE',
    `${connection.file} has format ${format}, from a newer version of tailwalk; this one reads up to ${migrations.length}. ` +
      'Upgrade tailwalk, or name another file with --db.',
  );
}

export async function migrate(connection: Connection, migrations: readonly string[]): Promise<void> {
  if ((await formatOf(connection, migrations)) === migrations.length) return;
  await connection.transaction(async () => {
    // Asked again under the lock, because another process may have migrated meanwhile.
    for (const migration of migrations.slice(await formatOf(connection, migrations)))
      await connection.script(migration);
    await connection.script(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${migrations.length}`);
  });
}
