import type { SqliteFile } from '../../storage/sqlite/SqliteFile.ts';

interface Write {
  run: () => void;
  done: (error?: Error) => void;
}

/** Writes that arrive together share a transaction, and so one flush to disk. */
export class GroupCommit {
  readonly #file: SqliteFile;
  readonly #onRollback: () => void;
  readonly #writes: Write[] = [];

  constructor(file: SqliteFile, onRollback: () => void) {
    this.#file = file;
    this.#onRollback = onRollback;
  }

  write<T>(work: () => T): Promise<T> {
    return new Promise((resolve, reject) => {
      let result: T;
      const write: Write = {
        run: () => (result = work()),
        done: (error) => (error ? reject(error) : resolve(result)),
      };
      if (this.#writes.push(write) === 1) setImmediate(() => this.commit());
    });
  }

  commit(): void {
    const writes = this.#writes.splice(0);
    if (writes.length === 0) return;
    let failure: Error | undefined;
    try {
      this.#file.transaction(() => writes.forEach(({ run }) => run()));
    } catch (error) {
      failure = error as Error;
      this.#onRollback();
    }
    for (const { done } of writes) done(failure);
  }
}
