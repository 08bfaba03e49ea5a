import { useLive } from '../live/useLive.ts';

export interface StorageUse {
  usage: number;
  quota: number;
  persisted: boolean;
}

/** Absent until it is known, and where the browser does not say. */
export function useStorageUse(): StorageUse | undefined {
  return useLive(
    'storage',
    () => measure().catch(() => undefined),
    () => true,
  );
}

async function measure(): Promise<StorageUse | undefined> {
  if (!('storage' in navigator)) return undefined;
  const [{ usage = 0, quota = 0 }, persisted] = await Promise.all([
    navigator.storage.estimate(),
    navigator.storage.persisted(),
  ]);
  return { usage, quota, persisted };
}
