import Database from 'better-sqlite3';
import { existsSync, rmSync, statSync } from 'node:fs';
import { InputError, messageOf } from '../../solvers/errors.ts';
import { MIGRATIONS } from './migrations.ts';

/** "WEFT" in the header's application id. */
const APPLICATION_ID = 0x57454654;

const CAUSES: [RegExp, string][] = [
  [/BUSY|LOCKED/, 'is open in another Weft. Close it there first'],
  [/NOTADB/, 'is not a Weft project'],
  [/CORRUPT/, 'is damaged or cut short'],
  [/DBMOVED/, 'has been moved or deleted while it was open'],
  [/READONLY/, 'is read-only, or its folder is. Work on a copy'],
  [/FULL/, 'cannot be written, because the disk is full'],
  [/IOERR_(WRITE|FSYNC)/, 'cannot be written. The disk or your quota may be full'],
  [/CANTOPEN/, 'cannot be opened. Check the folder and its permissions'],
];

/** SQLite's failures in a user's words; other errors pass through. */
export function explainFailure(path: string, error: unknown): unknown {
  if (!(error instanceof Database.SqliteError)) return error;
  const cause =
    CAUSES.find(([pattern]) => pattern.test(error.code))?.[1] ?? `cannot be used: ${error.message}`;
  const message = `The project "${path}" ${cause}.`;
  return /FULL|IOERR/.test(error.code) ? new Error(message) : new InputError(message);
}

/** The definitions of all tables, indices and triggers, without what SQLite's versions may spell differently. */
function schemaOf(database: Database.Database): string {
  const sql = "SELECT sql FROM sqlite_schema WHERE sql NOT LIKE 'CREATE TABLE sqlite_stat_(%' ORDER BY name";
  return database.prepare(sql).pluck().all().join().replace(/[\s"]/g, '');
}

/** A view or a trigger of someone else's making would run inside Weft's own queries. */
function hasOwnSchema(database: Database.Database, migrations: readonly string[]): boolean {
  const model = new Database(':memory:');
  try {
    for (const step of migrations) model.exec(step);
    return schemaOf(model) === schemaOf(database);
  } finally {
    model.close();
  }
}

function migrate(
  database: Database.Database,
  path: string,
  create: boolean,
  migrations: readonly string[],
): void {
  const read = (name: string) => database.pragma(name, { simple: true }) as number;
  const refuse = (cause: string) => new InputError(`The project "${path}" ${cause}.`);
  const [owner, version] = [read('application_id'), read('user_version')];
  // A creation that was broken off leaves no page, or one without tables.
  const empty = owner === 0 && version === 0 && read('page_count') <= 1;
  if (empty && !create) throw refuse('is empty: it was cut short, or never saved');
  if (!empty && owner !== APPLICATION_ID) throw new InputError(`"${path}" is not a Weft project.`);
  if (version > migrations.length)
    throw refuse(`was saved by a newer Weft (format ${version}; this one reads up to ${migrations.length})`);
  // SQLite misses a cut within the last page, and reads zeros there.
  if (statSync(path).size % read('page_size') !== 0) throw refuse('is damaged or cut short');
  if (version < 0 || !hasOwnSchema(database, migrations.slice(0, version)))
    throw refuse('is damaged, or another program has changed its tables');
  const upgrade = database.transaction(() => {
    if (version === migrations.length) return;
    for (const step of migrations.slice(version)) database.exec(step);
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${migrations.length}`);
  });
  // Only an empty file can be set to hand back the space of deleted runs.
  if (empty) {
    database.pragma('page_size = 16384');
    database.pragma('auto_vacuum = FULL');
  }
  // The lock that this takes is kept until the project is closed.
  upgrade.exclusive();
}

/** Opens a project for this process alone, and brings it to the current format in one transaction. */
export function openDatabase(path: string, create: boolean, migrations = MIGRATIONS): Database.Database {
  const existed = existsSync(path);
  if (!create && !existed) throw new InputError(`There is no project "${path}".`);
  let database: Database.Database;
  try {
    database = new Database(path, { timeout: 300 });
  } catch (error) {
    throw new InputError(`The project "${path}" cannot be opened: ${messageOf(error)}.`);
  }
  try {
    // A rollback journal, emptied at each commit, keeps all data in the one file, so it can be copied as it is.
    const settings = ['locking_mode = EXCLUSIVE', 'journal_size_limit = 0', 'synchronous = FULL'];
    for (const setting of [...settings, 'foreign_keys = ON', 'trusted_schema = OFF', 'cell_size_check = ON'])
      database.pragma(setting);
    migrate(database, path, create, migrations);
    return database;
  } catch (error) {
    database.close();
    // Without room for the tables, no stub stays in the way of another try.
    if (!existed && error instanceof Database.SqliteError && error.code === 'SQLITE_FULL') rmSync(path);
    throw explainFailure(path, error);
  }
}
