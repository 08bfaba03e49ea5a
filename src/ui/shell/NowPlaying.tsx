import { Pause, Play, X } from 'lucide-react';
import { type ReactNode } from 'react';
import { lengthLabel, minutesAndSeconds } from '../../messages/duration.ts';
import type { Identity, ThreadedEntry } from '../../server/app/vocabulary.ts';
import { usePlayback } from '../content/voice/usePlayback.ts';
import { IconButton } from '../kit/controls/Button.tsx';
import { shortName } from '../kit/format/shownName.ts';
import { Name } from '../people/names/Name.tsx';
import { isDisputed } from '../session/chat/disputedPart.ts';
import { gistOf } from '../session/chat/summary.ts';
import { useLock } from '../session/settings/Lock.ts';
import { player } from '../session/tab/player.ts';
import { hrefOf } from '../session/tab/route.ts';
import type { ChatNote } from '../session/voice/ChatNote.ts';
import { useIsDrawn } from '../session/voice/drawnNotes.ts';
import { useMediaKeys } from '../session/voice/useMediaKeys.ts';
import { useNowPlaying } from '../session/voice/useNowPlaying.ts';
import { notificationsOn } from '../settings/notifications.ts';
import './nowPlaying.css';

interface Props {
  me: Identity;
  note: ChatNote;
  entry: ThreadedEntry | undefined;
}

/** The controls that a playing note has besides its own: the system's, and a bar while its row is not drawn. */
export function NowPlaying({ me }: Pick<Props, 'me'>): ReactNode {
  const playing = useNowPlaying();
  return playing && <Controls me={me} {...playing} />;
}

function Controls(props: Props): ReactNode {
  const { me, note, entry } = props;
  const { enabled: hasLock } = useLock();
  const sender = entry?.verified?.statement.from.name;
  // A lock screen names someone only where a notification would.
  const named = sender && notificationsOn() && !hasLock && !me.muted.includes(note.place.chat);
  useMediaKeys(note, named ? `${kindOf(entry)} from ${sender}` : 'Voice message');
  return !useIsDrawn(note.id) && <Bar {...props} />;
}

function Bar({ me, note, entry }: Props): ReactNode {
  const { playing, position, duration, toggle } = usePlayback(note, note.media);
  const from = entry?.verified?.statement.from;
  const { file, disputed, forward } = entry ? gistOf(entry) : {};
  const name = !disputed && !forward && file;
  // Side by side, it may be the other end's note.
  const peer = note.place.user === me.id ? note.place.peer : note.place.user;

  return (
    <section ref={passingFocusOn} className="now-playing" aria-label="Now playing">
      <IconButton icon={playing ? Pause : Play} label={playing ? 'Pause' : 'Play'} onClick={toggle} />
      <a href={hrefOf({ view: 'chat', peer, position: entry?.position })} title="Show in its chat">
        <span className="truncate">
          {from && (
            <>
              <strong>{from.id === me.id ? 'You' : <Name user={from} />}</strong>
              {' · '}
            </>
          )}
          {name ? <bdi>{shortName(name, 24)}</bdi> : kindOf(entry)}
        </span>{' '}
        <span className="soft">
          {minutesAndSeconds(position)}
          {duration > 0 && ` / ${lengthLabel(duration)}`}
        </span>
      </a>
      <IconButton icon={X} label="Stop playing" onClick={() => player.stop()} />
      {duration > 0 && <progress aria-hidden max={duration} value={position} />}
    </section>
  );
}

function kindOf(entry: ThreadedEntry | undefined): string {
  if (entry && isDisputed(entry)) return 'Disputed recording';
  if (entry?.forward) return 'Forwarded recording';
  return entry?.verified?.content.kind === 'file' ? 'Sound file' : 'Voice message';
}

/** The bar goes by itself when the note ends, and must not take the focus with it. */
function passingFocusOn(bar: HTMLElement): () => void {
  return () => {
    if (!bar.contains(document.activeElement)) return;
    const areas = [...document.querySelectorAll<HTMLElement>('.sidebar-list, .pane')];
    areas.findLast((area) => area.getClientRects().length > 0)?.focus();
  };
}
