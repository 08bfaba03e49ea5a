import * as v from 'valibot';
import type { BackupFacts } from '../../../backup/format.ts';
import type { Core } from '../../../core/stored/Core.ts';
import { Time } from '../../../messages/canonical.ts';
import { readSetting, setting } from '../../../storage/settings.ts';
import { useLive } from '../live/useLive.ts';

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

/** Notes that a backup of that time exists, with these keys in it, unless a later one is known. */
export async function noteBackup({ store }: Core, { time, keys }: BackupFacts): Promise<void> {
  try {
    const last = await readSetting(store, SETTING, LastBackup);
    if (last && last.time > time && Date.parse(last.time) <= Date.now()) return;
    await store.write([setting(SETTING, { time, keys })]);
  } catch {
    // Only the reminder depends on it, so a full disk is no reason to report the backup as failed.
  }
}

async function currentKeys({ directory }: Core): Promise<string[]> {
  return (await directory.all()).flatMap(({ local, key }) => (local && key ? key.fingerprint : []));
}
