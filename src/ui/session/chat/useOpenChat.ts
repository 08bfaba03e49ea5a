import { useMemo } from 'react';
import { isMember } from '../../../messages/roster.ts';
import { Responses } from '../../../server/app/Responses.ts';
import type { Conversation, Identity } from '../../../server/app/vocabulary.ts';
import { useDeparture, type Departure } from '../devices/useDeparture.ts';
import { useComposing, type Composing } from '../drafts/useComposing.ts';
import { useModel } from '../live/Model.ts';
import { notSent } from '../live/notSent.ts';
import { useServer } from '../live/useServer.ts';
import { useUsers } from '../people/users.ts';
import type { ChatScope } from './ChatContext.ts';
import { History, type HistoryState } from './History.ts';
import { usePreparing } from './usePreparing.ts';

export interface OpenChat {
  scope: ChatScope;
  state: HistoryState;
  composing: Composing;
  /** Why nobody can write here, if that is so. */
  closed: string | undefined;
  /** Whether the other is still to be accepted, or is blocked. */
  unaccepted: boolean;
}

/** One user's end of one chat. The two callbacks must not change. */
export function useOpenChat(
  me: Identity,
  conversation: Conversation,
  openDialog: ChatScope['openDialog'],
  showProblem: (problem: string | undefined) => void,
): OpenChat {
  const server = useServer();
  const { to } = conversation;
  const route = useMemo(() => ({ from: me, to }), [me, to]);
  const [history, state] = useModel(() => new History(server, route));
  const composing = useComposing(route);
  usePreparing(route);
  const { local } = useUsers();
  const remote = (conversation.group?.members ?? [to]).some(
    ({ id }) => !local.some((user) => user.id === id),
  );
  const closed = whyClosed(me, conversation, remote, useDeparture(me));
  const unaccepted = !!conversation.relation && conversation.relation !== 'accepted';

  const { typing } = composing;
  const writable = !closed && !unaccepted;
  // Every bubble reads it, so it must not change with each key that is typed.
  const scope = useMemo(
    (): ChatScope => ({
      me,
      conversation,
      route,
      history,
      typing,
      remote,
      writable,
      react(version, emoji) {
        showProblem(undefined);
        new Responses(server, route)
          .react(version, emoji)
          .catch((error: unknown) => showProblem(notSent(error)));
      },
      openDialog,
      showProblem,
    }),
    [server, me, conversation, route, history, typing, remote, writable, openDialog, showProblem],
  );

  return { scope, state, composing, closed, unaccepted };
}

function whyClosed(
  me: Identity,
  { contact, group, relation }: Conversation,
  remote: boolean,
  departure: Departure | undefined,
): string | undefined {
  if (me.keyring && !me.key) return 'Your key is revoked, so you can read this chat but not write in it.';
  if (group && !isMember(group, me.id))
    return 'You are no longer in this group. You can still read and export what you received.';
  if (remote && departure === 'unlinked')
    return 'This device is no longer linked. Link it again to write here.';
  if (remote && me.moved !== undefined) return 'You have moved to another device. Write from there.';
  return contact?.local === false && !relation
    ? 'This user is no longer in this browser. You can still read and export the chat.'
    : undefined;
}
