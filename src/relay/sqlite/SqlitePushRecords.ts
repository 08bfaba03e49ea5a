import type { SqliteFile } from '../../storage/sqlite/SqliteFile.ts';
import { RECORD_AGE_MS, type PushRecords, type RecordKind } from '../push/PushRecords.ts';
import type { GroupCommit } from './GroupCommit.ts';

const ONE = 'kind = ? AND box = ?';

/** The table `pushes`. */
export class SqlitePushRecords implements PushRecords {
  readonly #file: SqliteFile;
  readonly #writes: GroupCommit;

  constructor(file: SqliteFile, writes: GroupCommit) {
    this.#file = file;
    this.#writes = writes;
  }

  get(kind: RecordKind, mailbox: string): Promise<string | undefined> {
    const [row] = this.#file.rows(`SELECT text FROM pushes WHERE ${ONE}`, [kind, mailbox]);
    return Promise.resolve(row?.[0] as string | undefined);
  }

  put(kind: RecordKind, mailbox: string, text: string): Promise<void> {
    const row = [kind, mailbox, Date.now(), text.length, text];
    return this.#run('INSERT OR REPLACE INTO pushes VALUES (?, ?, ?, ?, ?)', row);
  }

  delete(kind: RecordKind, mailbox: string, text: string): Promise<void> {
    return this.#run(`DELETE FROM pushes WHERE ${ONE} AND text = ?`, [kind, mailbox, text]);
  }

  bytes(): Promise<number> {
    const [[total]] = this.#file.rows('SELECT total(size) FROM pushes', []) as [[number]];
    return Promise.resolve(total);
  }

  sweep(): Promise<void> {
    return this.#run('DELETE FROM pushes WHERE time <= ?', [Date.now() - RECORD_AGE_MS]);
  }

  async #run(sql: string, values: (string | number)[]): Promise<void> {
    await this.#writes.write(() => this.#file.run(sql, values));
  }
}
