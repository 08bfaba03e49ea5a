import * as v from 'valibot';
import { Time } from '../../messages/canonical.ts';
import type { Core } from '../../server/Core.ts';
import { readSetting, setting } from '../../storage/settings.ts';
import { useLive } from '../app/useLive.ts';

const SETTING = 'backup';
const LastBackup = v.object({ time: Time, keys: v.array(v.string()) });

export interface BackupState {
  time: string | undefined;
  /** Whether the last backup has every user's current key. */
  hasKeys: boolean;
}

export function useBackupState(): BackupState | undefined {
  return useLive(
    SETTING,
    async (core) => {
      const last = await readSetting(core.store, SETTING, LastBackup);
      return {
        time: last?.time,
        hasKeys: !!last && (await currentKeys(core)).every((key) => last.keys.includes(key)),
      };
    },
    ({ settings, users }) => settings ?? users,
  );
}

/** Notes that a backup of that time exists, with these keys in it. */
export function noteBackup({ store }: Core, backup: { time: string; keys: string[] }): Promise<void> {
  // Only the reminder depends on it, so a full disk is no reason to report the backup as failed.
  return store.write([setting(SETTING, { time: backup.time, keys: backup.keys })]).catch(() => undefined);
}

async function currentKeys({ directory }: Core): Promise<string[]> {
  return (await directory.all()).flatMap(({ local, key }) => (local && key ? key.fingerprint : []));
}
