import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Preference, usePreference } from '../../kit/browser/preferences.ts';
import { IconButton } from '../../kit/controls/Button.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';

interface Props {
  topic: string;
  /** When it changes, a notice that was hidden comes back. */
  version?: string;
  action: string;
  onAction: () => void;
  children: ReactNode;
}

/** About something that may never be settled. It can be the only way there, so hiding it lasts only for this tab. */
export function LastingNotice({ topic, version = '', action, onAction, children }: Props): ReactNode {
  const { me, route } = useChat();
  const hidden = new Preference(`hidden ${me.id.slice(0, 8)} ${route.to.id.slice(-8)} ${topic}`, 'tab');
  if (usePreference(hidden) === version) return null;
  return (
    <Notice
      tone="caution"
      role="status"
      action={<IconButton icon={X} label="Hide for now" onClick={() => hidden.set(version)} />}
    >
      <p>
        {children}{' '}
        <button type="button" className="link" aria-haspopup="dialog" onClick={onAction}>
          {action}
        </button>
      </p>
    </Notice>
  );
}
