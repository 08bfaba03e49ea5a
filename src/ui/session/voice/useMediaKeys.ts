import { useEffect } from 'react';
import { player } from '../tab/player.ts';
import type { ChatNote } from './ChatNote.ts';

const SKIP_SECONDS = 10;
/** Later than this, “previous” first goes back to the start, as in any player. */
const JUST_BEGUN_MS = 3000;

type Handlers = Partial<Record<MediaSessionAction, MediaSessionActionHandler>>;

/** Hands a note to the system's media keys and lock screen, which shows `title` to anyone. */
export function useMediaKeys(note: ChatNote, title: string): void {
  useEffect(() => {
    if (!('mediaSession' in navigator)) return;
    const session = navigator.mediaSession;
    const handlers = handlersFor(note);
    const setHandlers = (given: Handlers): void => {
      for (const action of Object.keys(handlers) as MediaSessionAction[]) {
        try {
          session.setActionHandler(action, given[action] ?? null);
        } catch {
          // A browser refuses the actions that it does not know.
        }
      }
    };
    session.metadata = new MediaMetadata({ title, artist: 'Countersign' });
    setHandlers(handlers);
    return () => {
      session.metadata = null;
      setHandlers({});
    };
  }, [note, title]);
}

function handlersFor(note: ChatNote): Handlers {
  const seekTo = (position: number): void =>
    player.seek(note, Math.round(Math.max(0, Math.min(player.duration(note.id) ?? Infinity, position))));
  const skip = (seconds: number): void => seekTo(player.position(note.id) + seconds * 1000);

  async function turnTo(side: 'before' | 'after'): Promise<void> {
    const other = await note.neighbour(side).catch(() => undefined);
    if (player.current !== note) return;
    if (other) await player.play(other);
    else if (side === 'before') seekTo(0);
  }

  return {
    play: () => void player.play(note),
    pause: () => player.pause(),
    stop: () => player.stop(),
    seekto: ({ seekTime = 0 }) => seekTo(seekTime * 1000),
    seekbackward: ({ seekOffset = SKIP_SECONDS }) => skip(-seekOffset),
    seekforward: ({ seekOffset = SKIP_SECONDS }) => skip(seekOffset),
    nexttrack: () => void turnTo('after'),
    previoustrack: () => (player.position(note.id) > JUST_BEGUN_MS ? seekTo(0) : void turnTo('before')),
  };
}
