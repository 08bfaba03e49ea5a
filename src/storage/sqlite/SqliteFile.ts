import { closeSync, mkdirSync, openSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import Database from 'libsql';
import { CountersignError, messageOf } from '../../error.ts';
import { claimFile } from './claimFile.ts';

export type Value = string | number | Uint8Array | null;

/** What a file holds. `id` is SQLite's `application_id`. */
export interface Layout {
  id: number;
  version: number;
  schema: string;
  /** For each earlier version, what makes the next of it. */
  upgrades?: Record<number, string>;
}

/** A failure speaks of the file as `name`, and of whoever else has it open as `rival`. */
interface Words {
  name: string;
  rival: string;
}

const LOCKED = 'database is locked';

/** A SQLite file that one connection has to itself, and whose commits are on the disk when they return. */
export class SqliteFile {
  readonly #database: Database.Database;
  readonly #statements = new Map<string, Database.Statement>();
  #closed = false;
  #letGo: (() => void) | undefined;

  /** Makes the file if there is none. */
  static open(file: string, layout: Layout, words: Words): SqliteFile {
    let opened: SqliteFile | undefined;
    try {
      opened = new SqliteFile(created(file));
      opened.#adopt(layout, words.name);
      return opened;
    } catch (cause) {
      if (opened) opened.#release();
      throw cannotOpen(cause, words);
    }
  }

  /** As {@link open}, in a process whose other code may read or copy the file. */
  static async claim(file: string, layout: Layout, words: Words): Promise<SqliteFile> {
    let letGo: (() => void) | undefined;
    try {
      letGo = await claimFile(created(file));
      if (!letGo) throw new Error(LOCKED);
      const opened = SqliteFile.open(file, layout, words);
      opened.#letGo = letGo;
      return opened;
    } catch (cause) {
      letGo?.();
      throw cannotOpen(cause, words);
    }
  }

  private constructor(path: string) {
    this.#database = new Database(path);
  }

  rows(sql: string, values: readonly Value[] = []): unknown[][] {
    return this.#statement(sql).raw().all(values.map(bindable)) as unknown[][];
  }

  run(sql: string, values: readonly Value[] = []): void {
    this.#statement(sql).run(values.map(bindable));
  }

  /** Gives the new row's id. */
  insert(sql: string, values: readonly Value[]): number {
    return Number(this.#statement(sql).run(values.map(bindable)).lastInsertRowid);
  }

  transaction(work: () => void): void {
    this.#checkIsOpen();
    try {
      this.#database.exec('BEGIN');
      work();
      this.#database.exec('COMMIT');
    } catch (error) {
      if (this.#database.inTransaction) this.#database.exec('ROLLBACK');
      throw error;
    }
  }

  close(): void {
    // Leaving the log behind makes it one file again, and is the only way out of the exclusive mode.
    this.#release('PRAGMA journal_mode = DELETE;');
  }

  #adopt({ id, version, schema, upgrades = {} }: Layout, name: string): void {
    this.#database.exec('PRAGMA locking_mode = EXCLUSIVE');
    const [[foundId, found, tables]] = this.rows(
      'SELECT *, (SELECT count(*) FROM sqlite_schema) FROM pragma_application_id, pragma_user_version',
    ) as [[number, number, number]];
    const untouched = `The data in ${name} is left untouched, because it is`;
    if (tables > 0 && (foundId !== id || found === 0))
      throw new CountersignError('storage-failed', `${untouched} a database of another kind.`);
    if (found > version)
      throw new CountersignError('newer-version', `${untouched} from a newer Countersign.`);
    this.#database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
    const steps =
      found === 0 ? [schema] : Array.from({ length: version - found }, (_, step) => upgrades[found + step]);
    const setUp = `${steps.join('')} PRAGMA application_id = ${id}; PRAGMA user_version = ${version};`;
    this.#database.exec(`BEGIN EXCLUSIVE; ${found < version ? setUp : ''} COMMIT`);
  }

  /** libsql keeps a connection, and so its lock, until every statement that it prepared has been collected. */
  #release(first = ''): void {
    if (this.#closed) return;
    this.#closed = true;
    this.#statements.clear();
    try {
      this.#database.exec(`${first} PRAGMA locking_mode = NORMAL; PRAGMA schema_version`);
    } catch {
      // Then the lock was never ours, or the disk is failing. What was committed is in the log.
    }
    this.#database.close();
    this.#letGo?.();
  }

  #statement(sql: string): Database.Statement {
    this.#checkIsOpen();
    const statement = this.#statements.get(sql) ?? this.#database.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }

  #checkIsOpen(): void {
    if (this.#closed) throw new Error('it has been closed');
  }
}

/** A blob as libsql gives it. */
export function bytesIn(blob: unknown): Uint8Array {
  return ArrayBuffer.isView(blob)
    ? new Uint8Array(blob.buffer, blob.byteOffset, blob.byteLength)
    : new Uint8Array(blob as ArrayBuffer);
}

function bindable(value: Value): Value {
  return value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.length) : value;
}

/** For its owner alone. One that exists is not opened, since closing it would drop this process's lock on it. */
function created(file: string): string {
  // As a whole path it cannot pass for an address, to which libsql would connect.
  const path = resolve(file);
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  try {
    closeSync(openSync(path, 'wx', 0o600));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  }
  if (statSync(path).isDirectory()) throw new Error('it is a folder, not a file');
  return path;
}

function cannotOpen(cause: unknown, { name, rival }: Words): CountersignError {
  if (cause instanceof CountersignError) return cause;
  const reason = messageOf(cause).includes(LOCKED) ? `${rival} is using it` : messageOf(cause);
  return new CountersignError('storage-failed', `Cannot open the data in ${name}: ${reason}.`, { cause });
}
