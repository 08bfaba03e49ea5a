import { EllipsisVertical, FileSearch, LockKeyhole, Settings } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconMenu, MenuItem } from '../controls/Menu.tsx';
import { useLock } from '../lock/Lock.ts';
import { navigate } from './route.ts';

export function MainMenu(): ReactNode {
  const { lock, enabled } = useLock();
  return (
    <IconMenu icon={EllipsisVertical} label="Main menu">
      <MenuItem icon={FileSearch} onClick={() => navigate({ view: 'verify' })}>
        Verify a file
      </MenuItem>
      <MenuItem icon={Settings} onClick={() => navigate({ view: 'settings' })}>
        Settings
      </MenuItem>
      {enabled && (
        <MenuItem icon={LockKeyhole} onClick={() => lock.lockEverywhere()}>
          Lock now
        </MenuItem>
      )}
    </IconMenu>
  );
}
