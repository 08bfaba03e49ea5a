import type { ReactNode } from 'react';
import { Section } from '../kit/controls/Section.tsx';
import { byteSize } from '../kit/format/byteSize.ts';
import { useLive } from '../session/live/useLive.ts';

async function measure(): Promise<{ usage: number; quota: number; persisted: boolean } | undefined> {
  if (!('storage' in navigator)) return undefined;
  const [{ usage = 0, quota = 0 }, persisted] = await Promise.all([
    navigator.storage.estimate(),
    navigator.storage.persisted(),
  ]);
  return { usage, quota, persisted };
}

export function StorageSettings(): ReactNode {
  const storage = useLive(
    'storage',
    () => measure().catch(() => undefined),
    () => true,
  );
  if (!storage) return null;
  return (
    <Section title="Storage">
      <p>
        {byteSize(storage.usage)} used, of about {byteSize(storage.quota)} that this browser allows.
      </p>
      <p className="soft">
        {storage.persisted
          ? 'The browser has agreed to keep this data.'
          : 'The browser may delete this data if the disk runs low. Installing the app makes that less likely.'}{' '}
        To make room, erase large messages from their menus.
      </p>
    </Section>
  );
}
