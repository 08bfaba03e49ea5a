import { EllipsisVertical, FileSearch, Keyboard, LockKeyhole, Settings, Users } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconMenu, MenuItem } from '../kit/controls/Menu.tsx';
import { useLock } from '../session/settings/Lock.ts';
import { navigate } from '../session/tab/route.ts';

export type ShellDialog = 'user' | 'invite' | 'group' | 'shortcuts';

export function MainMenu({ onOpen }: { onOpen: (dialog: ShellDialog) => void }): ReactNode {
  const { lock, enabled } = useLock();
  return (
    <IconMenu icon={EllipsisVertical} label="Main menu">
      <MenuItem icon={Users} onClick={() => onOpen('group')}>
        New group
      </MenuItem>
      <MenuItem icon={FileSearch} onClick={() => navigate({ view: 'verify' })}>
        Verify a file
      </MenuItem>
      <MenuItem icon={Settings} onClick={() => navigate({ view: 'settings' })}>
        Settings
      </MenuItem>
      <MenuItem icon={Keyboard} onClick={() => onOpen('shortcuts')}>
        Keyboard shortcuts
      </MenuItem>
      {enabled && (
        <MenuItem icon={LockKeyhole} onClick={() => lock.lockEverywhere()}>
          Lock now
        </MenuItem>
      )}
    </IconMenu>
  );
}
