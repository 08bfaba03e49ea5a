import { EmojiPicker, type EmojiPickerListComponents } from 'frimousse';
import { useLayoutEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { isComposing } from '../../kit/browser/isComposing.ts';
import { Preference, usePreference } from '../../kit/browser/preferences.ts';
import { useMediaQuery } from '../../kit/browser/useMediaQuery.ts';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { useRecentEmoji } from '../../session/settings/useRecentEmoji.ts';
import { emojiIn, offeredEmoji } from './offeredEmoji.ts';
import './emoji.css';

const skinTone = new Preference('skinTone');

const TONES = [
  ['none', '✋', 'No skin tone'],
  ['light', '✋🏻', 'Light'],
  ['medium-light', '✋🏼', 'Medium-light'],
  ['medium', '✋🏽', 'Medium'],
  ['medium-dark', '✋🏾', 'Medium-dark'],
  ['dark', '✋🏿', 'Dark'],
] as const;

const PARTS: Partial<EmojiPickerListComponents> = {
  // A grid may hold only rows.
  CategoryHeader: ({ category, ...rest }) => (
    <div {...rest} aria-hidden>
      {category.label}
    </div>
  ),
  // The picker counts from 0, which ARIA forbids. It scrolls to a row by that index, except to the first.
  Row: ({ 'aria-rowindex': row, ...rest }) => <div {...rest} aria-rowindex={row === 0 ? undefined : row} />,
  Emoji: ({ emoji, 'aria-colindex': column = 0, ...rest }) => (
    <button type="button" {...rest} aria-colindex={column + 1}>
      {emojiIn(emoji)}
    </button>
  ),
};

interface Props {
  title: string;
  onPick: (emoji: string) => void;
  onClose: () => void;
}

export function EmojiDialog({ title, onPick, onClose }: Props): ReactNode {
  const [recent, noteRecent] = useRecentEmoji();
  const [search, setSearch] = useState('');
  const chosenTone = usePreference(skinTone);
  const [tone] = TONES.find(([each]) => each === chosenTone) ?? TONES[0];
  // There the keyboard would cover the emoji.
  const touch = useMediaQuery('(pointer: coarse)');
  const root = useRef<HTMLDivElement>(null);
  const [opener] = useState(() => document.activeElement?.closest('button')?.getBoundingClientRect());

  useLayoutEffect(() => {
    const dialog = root.current?.closest('dialog');
    if (!dialog || !opener) return;
    const above = opener.top - dialog.offsetHeight - 8;
    dialog.style.setProperty('--top', `${above < 0 ? opener.bottom + 8 : above}px`);
    dialog.style.setProperty('--left', `${opener.left + opener.width / 2 - dialog.offsetWidth / 2}px`);
  }, [opener]);

  function keepFromPicker(event: KeyboardEvent): void {
    if (isComposing(event.nativeEvent)) event.stopPropagation();
  }

  return (
    <Dialog title={title} onClose={onClose}>
      <EmojiPicker.Root
        ref={root}
        className="emoji-picker"
        columns={8}
        skinTone={tone}
        // Nothing is fetched from it. The picker asks for its data again only when this changes.
        emojibaseUrl={`search:${search}`}
        resolveEmojiData={() => offeredEmoji(recent, search)}
        onEmojiSelect={(cell) => {
          noteRecent(emojiIn(cell));
          onPick(emojiIn(cell));
        }}
      >
        <EmojiPicker.Search
          aria-label="Search emoji"
          placeholder="Search"
          data-autofocus={touch ? undefined : true}
          onChange={({ target }) => setSearch(target.value)}
          onKeyDown={keepFromPicker}
        />
        <select aria-label="Skin tone" value={tone} onChange={({ target }) => skinTone.set(target.value)}>
          {TONES.map(([each, hand, label]) => (
            <option key={each} value={each} aria-label={label}>
              {hand}
            </option>
          ))}
        </select>
        <EmojiPicker.Viewport tabIndex={0} role="group" aria-label="Emoji. Choose with the arrow keys">
          <div role="status">
            <EmojiPicker.Empty className="soft">No emoji found</EmojiPicker.Empty>
          </div>
          <EmojiPicker.List aria-label="Emoji" components={PARTS} />
        </EmojiPicker.Viewport>
      </EmojiPicker.Root>
    </Dialog>
  );
}
