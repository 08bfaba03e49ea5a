import type { ComponentProps, ReactNode } from 'react';
import { Forward } from '../../content/message/Forward.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { useKnownAs } from '../../session/people/useKnownAs.ts';

/** A forward whose signers are judged by the user's contacts. */
export function ChatForward(props: Omit<ComponentProps<typeof Forward>, 'knownAs'>): ReactNode {
  return <Forward {...props} knownAs={useKnownAs(useChat().me)} />;
}
