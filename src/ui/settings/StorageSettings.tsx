import type { ReactNode } from 'react';
import { Section } from '../kit/controls/Section.tsx';
import { byteSize } from '../kit/format/byteSize.ts';
import { useStorageUse } from '../session/settings/useStorageUse.ts';

export function StorageSettings(): ReactNode {
  const storage = useStorageUse();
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
