// The only file that touches the driver.
import { pathToFileURL } from 'node:url';
import type sqlite3 from 'sqlite3';
import { InputError, messageOf, TailwalkError } from '../../common/index.js';
import { isBusy, whenFree, type Waiting } from './patience.js';

export type Value = string | number | Uint8Array | null | undefined;

interface OpenOptions extends Waiting {
  /** `untouched` takes no lock and writes nothing, not even to recover from a crash. */
  readonly access?: 'write' | 'read' | 'untouched';
  /** A copy to open in the file's place. */
  readonly path?: string;
}

type Call<Result> = (done: (error: Error | null, result?: Result) => void) => unknown;

const ROWS_PER_STATEMENT = 200;

/** One open SQLite file. Values are always bound, never written into SQL. */
export class Connection {
  readonly #database: sqlite3.Database;
  readonly #statements = new Map<string, sqlite3.Statement>();
  #lastTransaction: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly file: string,
    database: sqlite3.Database,
    private readonly waiting: Waiting,
  ) {
    this.#database = database;
    database.configure('busyTimeout', 0);
  }

  static async open(
    file: string,
    { access = 'write', path = file, ...waiting }: OpenOptions = {},
  ): Promise<Connection> {
    const driver = await loadDriver();
    const { OPEN_CREATE, OPEN_FULLMUTEX, OPEN_READONLY, OPEN_READWRITE, OPEN_URI } = driver;
    const uri = pathToFileURL(path).href + (access === 'untouched' ? '?immutable=1' : '');
    const mode = OPEN_URI | OPEN_FULLMUTEX | (access === 'write' ? OPEN_READWRITE | OPEN_CREATE : OPEN_READONLY);
    return new Promise((resolve, reject) => {
      const database: sqlite3.Database = new driver.Database(uri, mode, (error) =>
        error ? reject(explain(error, file)) : resolve(new Connection(file, database, waiting)),
      );
    });
  }

  /** Whether another connection, in any process, holds `file` exclusively. It does not wait. */
  static isLocked(file: string): Promise<boolean> {
    return using(Connection.open(file, { access: 'read' }), async (probe) => {
      try {
        await probe.#callOnce((done) => probe.#database.exec('PRAGMA schema_version', done));
        return false;
      } catch (error) {
        if (isBusy(error)) return true;
        throw error;
      }
    });
  }

  script(sql: string): Promise<void> {
    return this.#call((done) => this.#database.exec(sql, done));
  }

  all<Row>(sql: string, ...values: Value[]): Promise<Row[]> {
    return this.#call((done) => this.#database.all<Row>(sql, values.map(orNull), done));
  }

  async first<Row>(sql: string, ...values: Value[]): Promise<Row | undefined> {
    return (await this.all<Row>(sql, ...values)).at(0);
  }

  /** Runs a statement that is used again and again, and so is prepared once. */
  async repeat(sql: string, values: readonly Value[]): Promise<void> {
    const statement = await this.#prepared(sql);
    await this.#call((done) => statement.run(values.map(orNull), done));
  }

  /** Inserts one row, and gives its `id`. */
  async create(table: string, row: Record<string, Value>): Promise<number> {
    const sql = `${insertion(table, Object.keys(row), 1)} RETURNING id`;
    return (await this.all<{ id: number }>(sql, ...Object.values(row)))[0].id;
  }

  /** Inserts rows that have the same keys, many to a statement: each call to the driver crosses a thread. */
  async insert(table: string, rows: readonly Record<string, Value>[]): Promise<void> {
    for (let from = 0; from < rows.length; from += ROWS_PER_STATEMENT) {
      const batch = rows.slice(from, from + ROWS_PER_STATEMENT);
      const sql = insertion(table, Object.keys(batch[0]), batch.length);
      const values: Value[] = [];
      for (const row of batch) for (const column in row) values.push(orNull(row[column]));
      if (batch.length < ROWS_PER_STATEMENT) {
        await this.#call((done) => this.#database.run(sql, values, done));
      } else {
        await this.repeat(sql, values);
      }
    }
  }

  /** Runs `work` whole or not at all, after any transaction that was asked for earlier. */
  transaction<Result>(work: () => Promise<Result>, access: 'read' | 'write' = 'write'): Promise<Result> {
    const result = this.#lastTransaction.then(async () => {
      await this.script(access === 'write' ? 'BEGIN IMMEDIATE' : 'BEGIN');
      try {
        const outcome = await work();
        await this.script('COMMIT');
        return outcome;
      } catch (error) {
        // After some errors, such as a full disk, SQLite has rolled back already.
        await this.script('ROLLBACK').catch(() => undefined);
        throw error;
      }
    });
    this.#lastTransaction = result.catch(() => undefined);
    return result;
  }

  async close(): Promise<void> {
    await this.#lastTransaction;
    for (const statement of this.#statements.values()) await this.#callOnce((done) => statement.finalize(done));
    await this.#callOnce((done) => this.#database.close(done));
  }

  async #prepared(sql: string): Promise<sqlite3.Statement> {
    const statement =
      this.#statements.get(sql) ??
      (await this.#call<sqlite3.Statement>((done) => {
        const prepared: sqlite3.Statement = this.#database.prepare(sql, (error) => done(error, prepared));
      }));
    this.#statements.set(sql, statement);
    return statement;
  }

  /** Writes take their lock at BEGIN, so a statement that meets a lock has done nothing and can be repeated. */
  #call<Result = void>(start: Call<Result>): Promise<Result> {
    return whenFree(this.file, this.waiting, () => this.#callOnce(start));
  }

  #callOnce<Result = void>(start: Call<Result>): Promise<Result> {
    return new Promise((resolve, reject) =>
      start((error, result) => (error ? reject(explain(error, this.file)) : resolve(result as Result))),
    );
  }
}

export async function using<Result>(
  opening: Promise<Connection>,
  work: (database: Connection) => Promise<Result>,
): Promise<Result> {
  const database = await opening;
  try {
    return await work(database);
  } finally {
    await database.close();
  }
}

/** Its binary is missing where the package manager was told to run no install scripts. */
async function loadDriver(): Promise<typeof sqlite3> {
  try {
    return (await import('sqlite3')).default;
  } catch (error) {
    const cure = 'Allow its install script, and run: npm rebuild sqlite3';
    throw new TailwalkError(
      'NO_DRIVER',
      `The package sqlite3 does not load: ${messageOf(error).split('\n')[0]}\n${cure}`,
    );
  }
}

const orNull = (value: Value): Value => value ?? null;

function insertion(table: string, columns: readonly string[], rows: number): string {
  const placeholders = `(${columns.map(() => '?').join()})`;
  return `INSERT INTO ${table} (${columns.join()}) VALUES ${Array(rows).fill(placeholders).join()}`;
}

export const notOurs = (file: string): InputError =>
  new InputError('NOT_OUR_DATABASE', `${file} is not a tailwalk database. Name another file with --db.`);

function explain(error: Error, file: string): Error {
  const problem = `The database ${file} failed: ${messageOf(error)}.`;
  switch ((error as NodeJS.ErrnoException).code) {
    case 'SQLITE_FULL':
    case 'SQLITE_IOERR':
      return new TailwalkError(
        'DISK_FULL',
        `${problem} Is the disk full? Free some space, and the same command resumes.`,
      );
    case 'SQLITE_BUSY':
      return new TailwalkError('DATABASE_BUSY', `${problem} Close the program that is writing to it, and try again.`);
    case 'SQLITE_CANTOPEN':
    case 'SQLITE_READONLY':
      return new InputError('CANNOT_WRITE', `${problem} Name a file that you may write to with --db.`);
    case 'SQLITE_CORRUPT':
      return new InputError('DATABASE_DAMAGED', `${problem} Restore it from a copy, or name another file with --db.`);
    case 'SQLITE_NOTADB':
      return notOurs(file);
    default:
      return new TailwalkError('DATABASE_ERROR', problem, { cause: error });
  }
}
