import * as v from 'valibot';
import type { BackupFacts } from '../../backup/format.ts';
import { CORE, type Core } from '../../core/stored/Core.ts';
import { Time } from '../../messages/canonical.ts';
import { readSetting, setting } from '../../storage/settings.ts';
import type { Server } from '../Server.ts';
import type { Change } from './changes.ts';

const SETTING = 'backup';
const LastBackup = v.object({ time: Time, keys: v.array(v.string()) });

/** @internal */
export interface BackupState {
  time: string | undefined;
  /** Whether the last backup has every user's current key. */
  hasKeys: boolean;
}

/** @internal What is known of the last backup. Making and restoring one are jobs. */
export class Backups {
  readonly #core: Core;

  constructor(server: Server) {
    this.#core = server[CORE];
  }

  async state(): Promise<BackupState> {
    const last = await readSetting(this.#core.store, SETTING, LastBackup);
    const users = last ? await this.#core.directory.all() : [];
    return {
      time: last?.time,
      hasKeys:
        !!last && users.every(({ local, key }) => !local || !key || last.keys.includes(key.fingerprint)),
    };
  }

  changedBy({ settings, users }: Change): boolean {
    return users || settings.includes(SETTING);
  }

  /** Notes that a backup of that time exists, with these keys in it, unless a later one is known. */
  async note({ time, keys }: BackupFacts): Promise<void> {
    const { store } = this.#core;
    try {
      const last = await readSetting(store, SETTING, LastBackup);
      if (last && last.time > time && Date.parse(last.time) <= Date.now()) return;
      await store.write([setting(SETTING, { time, keys })]);
    } catch {
      // Only the reminder depends on it, so a full disk is no reason to report the backup as failed.
    }
  }
}
