import type { ReactNode } from 'react';
import type { TransitThread } from '../../../server/app/vocabulary.ts';
import { CautionMark } from '../../kit/controls/CautionMark.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { useReacting } from '../../session/chat/useReacting.ts';
import { calledBy } from '../../session/people/calledBy.ts';
import './reactions.css';

/** A reaction to an earlier version says so, and never counts for the words that replaced it. */
export function Reactions({ thread, tabIndex }: { thread: TransitThread; tabIndex: number }): ReactNode {
  const { me } = useChat();
  const { chosen, toggle } = useReacting(thread);
  if (thread.reactions.length === 0) return null;
  const groups = Map.groupBy(thread.reactions, ({ emoji, current, disputed }) =>
    String([emoji, current, disputed]),
  );
  return (
    <div className="bubble-block reactions">
      {[...groups].map(([key, [first, ...rest]]) => {
        if (!first) return null;
        const { emoji, current, disputed } = first;
        const names = [first, ...rest].map(({ from }) => calledBy(me, from)).join(', ');
        const label = `${emoji} from ${names}${current ? '' : ', on an earlier version'}${disputed ? ', disputed' : ''}`;
        const live = current && !disputed;
        return (
          <button
            key={key}
            type="button"
            aria-label={label}
            title={label}
            aria-pressed={live && emoji === chosen}
            aria-disabled={!live || !toggle}
            tabIndex={tabIndex}
            onClick={() => live && toggle?.(emoji)}
          >
            {emoji}
            {rest.length > 0 && ` ${rest.length + 1}`}
            {!current && ' before edit'}
            {disputed && (
              <>
                {' '}
                <CautionMark>Reaction disputed</CautionMark>
              </>
            )}
          </button>
        );
      })}
    </div>
  );
}
