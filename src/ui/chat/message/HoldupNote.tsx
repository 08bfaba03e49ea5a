import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';
import { counted } from '../../kit/format/counted.ts';
import { Name } from '../../people/names/Name.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import type { Holdup } from '../../session/chat/holdups.ts';
import { useReceivers } from '../../session/chat/useReceivers.ts';
import './holdup.css';

/** The details have the rest. */
const SHOWN = 2;

interface Props {
  entry: ThreadedEntry;
  holdups: Holdup[];
  tabIndex: number;
}

/** Under a message that waits: for whom, and why. */
export function HoldupNote({ entry, holdups, tabIndex }: Props): ReactNode {
  const { conversation, openDialog } = useChat();
  const more = holdups.slice(SHOWN).flatMap(({ to }) => to).length;
  return (
    <div className="holdup" role="status">
      {holdups.slice(0, SHOWN).map(({ trouble, to }) => (
        <p key={trouble}>
          <strong>
            <CircleAlert aria-hidden /> Not sent{conversation.group && <Whom ids={to} />} yet.
          </strong>{' '}
          <bdi>{trouble}</bdi>
        </p>
      ))}
      {(more > 0 || holdups.some(({ to }) => to.length > 2)) && (
        <p>
          {more > 0 && `It also waits for ${counted(more, 'other')}. `}
          <button
            type="button"
            className="link"
            tabIndex={tabIndex}
            onClick={() => openDialog('details', entry)}
          >
            Show who
          </button>
        </p>
      )}
    </div>
  );
}

function Whom({ ids }: { ids: string[] }): ReactNode {
  const [first, second] = ids.map(useReceivers());
  if (!first || ids.length > 2) return ` to ${ids.length} members`;
  return (
    <>
      {' to '}
      <Name user={first} />
      {second && (
        <>
          {' or '}
          <Name user={second} />
        </>
      )}
    </>
  );
}
