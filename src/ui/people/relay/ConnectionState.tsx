import type { ReactNode } from 'react';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { useStatus } from '../../session/relay/relay.ts';
import './relay.css';

const LABELS = {
  connecting: 'Connecting…',
  connected: 'Connected',
  offline: 'Offline. Messages wait here.',
  refused: 'Refused by the relay.',
};

/** With `troubleOnly`, nothing is shown while connected: a chat says at its own messages why they wait. */
export function ConnectionState({
  me,
  troubleOnly = false,
}: {
  me: Identity;
  troubleOnly?: boolean;
}): ReactNode {
  const status = useStatus(me.id);
  if (me.moved !== undefined || !status || (troubleOnly && status.state === 'connected')) return null;
  const held = status.state === 'connected' && status.detail;
  return (
    <p className="connection soft" role="status" data-state={held ? 'held' : status.state}>
      {held ? 'Connected, but not all is sent.' : LABELS[status.state]}{' '}
      {status.state !== 'offline' && status.detail}
    </p>
  );
}
