import { useEffectEvent, useId, useLayoutEffect, useState, type ReactNode, type RefObject } from 'react';
import type { Party } from '../../../messages/statement.ts';
import { isComposing } from '../../kit/browser/isComposing.ts';
import { typeInto } from '../../kit/browser/typeInto.ts';
import { counted } from '../../kit/format/counted.ts';
import { Avatar } from '../../people/names/Avatar.tsx';
import { Name } from '../../people/names/Name.tsx';
import { useChat } from '../../session/chat/ChatContext.ts';
import { calledBy } from '../../session/people/calledBy.ts';
import { mentionOf, mentionOffer } from './mentionOffer.ts';
import { useCaret } from './useCaret.ts';
import './mentionList.css';

type Box = RefObject<HTMLTextAreaElement | null>;

interface Props {
  box: Box;
  text: string;
  members: readonly Party[];
}

/** Offers the other members while a mention is being typed. */
export function MentionList({ box, text, members }: Props): ReactNode {
  const { me } = useChat();
  const caret = useCaret(box);
  const [dismissed, setDismissed] = useState<number>();
  const others = members.filter(({ id }) => id !== me.id);
  const offer = caret === undefined ? undefined : mentionOffer(text, caret, others, me);
  if (dismissed !== undefined && !/[@＠]/.test(text.charAt(dismissed))) setDismissed(undefined);
  const open = offer && offer.start !== dismissed;

  function pick(member: Party, start: number): void {
    const { current } = box;
    if (!current) return;
    const end = current.selectionEnd;
    current.setSelectionRange(start, text[end] === ' ' ? end + 1 : end);
    typeInto(current, `${mentionOf(member, members)} `);
  }

  return (
    <>
      <span className="visually-hidden" role="status">
        {open && `${counted(offer.members.length, 'member')} to mention`}
      </span>
      {open && (
        <Options
          key={text}
          box={box}
          members={offer.members}
          onPick={(member) => pick(member, offer.start)}
          onDismiss={() => setDismissed(offer.start)}
        />
      )}
    </>
  );
}

interface OptionsProps {
  box: Box;
  members: Party[];
  onPick: (member: Party) => void;
  onDismiss: () => void;
}

/** The box keeps the focus and steers the list, as a combobox does. HTML allows a text area no other role than its own. */
function Options({ box, members, onPick, onDismiss }: OptionsProps): ReactNode {
  const { me } = useChat();
  const id = useId();
  const [steps, setSteps] = useState(0);
  const active = members.at(steps % members.length);
  const activeId = id + (active?.id ?? '');

  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
    if (isComposing(event) || shiftKey || ctrlKey || metaKey || altKey) return;
    if (key === 'ArrowDown') setSteps(steps + 1);
    else if (key === 'ArrowUp') setSteps(steps - 1);
    else if (key === 'Escape') onDismiss();
    else if (active && (key === 'Enter' || key === 'Tab')) onPick(active);
    else return;
    event.preventDefault();
    event.stopPropagation();
  });

  useLayoutEffect(() => {
    const { current } = box;
    const listener = (event: KeyboardEvent): void => onKeyDown(event);
    const aria = Object.entries({
      'aria-autocomplete': 'list',
      'aria-haspopup': 'listbox',
      'aria-controls': id,
      'aria-activedescendant': activeId,
    });
    for (const [name, value] of aria) current?.setAttribute(name, value);
    current?.addEventListener('keydown', listener);
    document.getElementById(activeId)?.scrollIntoView({ block: 'nearest' });
    return () => {
      for (const [name] of aria) current?.removeAttribute(name);
      current?.removeEventListener('keydown', listener);
    };
  }, [box, id, activeId]);

  return (
    <ul
      id={id}
      className="mention-list"
      role="listbox"
      aria-label="Members"
      // It scrolls, and Tab never reaches it: that key picks a member.
      tabIndex={0}
      onMouseDown={(event) => event.preventDefault()}
    >
      {members.map((member) => (
        <li
          key={member.id}
          id={id + member.id}
          role="option"
          aria-selected={member === active}
          onClick={() => onPick(member)}
        >
          <Avatar id={member.id} name={calledBy(me, member)} size="tiny" />
          <span className="truncate">
            <Name user={member} show="both" />
          </span>
        </li>
      ))}
    </ul>
  );
}
