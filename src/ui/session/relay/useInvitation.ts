import { messageOf } from '../../../error.ts';
import type { Party } from '../../../messages/statement.ts';
import { Invites, type OpenedInvite } from '../../../server/app/Invites.ts';
import { Relays } from '../../../server/app/Relays.ts';
import { path, visit } from '../../kit/browser/address.ts';
import { useLive } from '../live/useLive.ts';
import { useServer } from '../live/useServer.ts';
import { navigate } from '../tab/route.ts';
import { relayOf } from './useRelay.ts';

export interface Invitation extends OpenedInvite {
  /** Connects a user with the inviter, and opens their chat. */
  accept: (user: Party) => Promise<void>;
}

/** The invite in the address, or why it did not open. Another `attempt` tries again. */
export function useInvitation(attempt: number): Invitation | string | undefined {
  const server = useServer();
  const invites = new Invites(server);
  const opened = useLive(
    `${path()} ${attempt}`,
    () => invites.open(path()).catch(messageOf),
    () => false,
  );
  if (typeof opened !== 'object') return opened;
  return {
    ...opened,
    async accept(user) {
      await invites.accept(user.id, opened, await relayOf(new Relays(server), user.id));
      navigate({ view: 'chat', peer: opened.card.id }, { replace: true });
    },
  };
}

/** Goes to the invite in a pasted text, or throws. */
export function useFollowInvite(): (text: string) => void {
  const invites = new Invites(useServer());
  return (text) => visit(invites.findIn(text));
}
