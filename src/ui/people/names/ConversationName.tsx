import { NotebookPen, Users } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import type { Conversation } from '../../../server/app/vocabulary.ts';
import { calledBy, type Caller } from '../../session/people/calledBy.ts';
import { Avatar } from './Avatar.tsx';
import { Name } from './Name.tsx';

interface Props {
  me: Caller;
  conversation: Conversation;
}

export function titleOf({ to }: Conversation, me: Caller): string {
  return to.id === me.id ? 'Note to self' : calledBy(me, to);
}

export function ConversationName({ me, conversation }: Props): ReactNode {
  const { contact } = conversation;
  return contact && contact.id !== me.id ? <Name user={contact} /> : <bdi>{titleOf(conversation, me)}</bdi>;
}

/** A group has a sign of its own, so that naming one after a person fools nobody. */
export function ConversationAvatar({
  me,
  conversation: { to, group },
  size,
}: Props & Pick<ComponentProps<typeof Avatar>, 'size'>): ReactNode {
  return (
    <Avatar
      id={to.id}
      name={calledBy(me, to)}
      size={size}
      icon={group ? Users : to.id === me.id ? NotebookPen : undefined}
    />
  );
}
