import { useState, type ReactNode } from 'react';
import { STAGE_WORDS } from '../../content/message/stageWords.ts';
import { Ticks } from '../../content/message/Ticks.tsx';
import { Avatar } from '../../people/names/Avatar.tsx';
import { Name } from '../../people/names/Name.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { useReceivers } from '../../session/chat/useReceivers.ts';
import { calledBy } from '../../session/people/calledBy.ts';
import type { Alike } from './groupDeliveries.ts';

const FEW = 6;

/** One stage and, in a group, who is at it. A long list starts folded, so that every stage is in sight. */
export function DeliveryGroup({ group: { stage, words, troubled, to } }: { group: Alike }): ReactNode {
  const { me, conversation } = useChat();
  const inGroup = !!conversation.group;
  const [unfolded, setUnfolded] = useState(false);
  const people = to.map(useReceivers()).sort((a, b) => calledBy(me, a).localeCompare(calledBy(me, b)));
  const { label } = STAGE_WORDS[stage];
  return (
    <div className="delivery" role="group" aria-label={label} data-troubled={troubled || undefined}>
      <span aria-hidden>
        <Ticks stage={stage} />
      </span>
      <p>
        <strong>
          {label}
          {inGroup && ` · ${to.length}`}
        </strong>{' '}
        <bdi className="delivery-words">{words}</bdi>
      </p>
      {inGroup && (
        <ul>
          {(unfolded ? people : people.slice(0, FEW)).map((person) => (
            <li key={person.id}>
              <Avatar id={person.id} name={calledBy(me, person)} size="tiny" />
              <span>
                <Name user={person} />
              </span>
            </li>
          ))}
        </ul>
      )}
      {to.length > FEW && (
        <button
          type="button"
          className="link"
          aria-expanded={unfolded}
          onClick={() => setUnfolded(!unfolded)}
        >
          {unfolded ? 'Show fewer' : `Show all ${to.length}`}
        </button>
      )}
    </div>
  );
}
