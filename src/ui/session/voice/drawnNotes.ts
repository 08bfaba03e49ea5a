import { useEffect, useSyncExternalStore } from 'react';
import { Listeners } from '../../../Listeners.ts';
import { player } from '../tab/player.ts';

/** A note is here once for each set of controls that it has in the page. */
const drawn: string[] = [];
const listeners = new Listeners();

/** Says that a note has controls. When the last go, it stops, unless it is playing and the bar can take it over. */
export function useDrawnNote(id: string, hasBar: boolean): void {
  useEffect(() => {
    drawn.push(id);
    listeners.tell();
    return () => {
      drawn.splice(drawn.indexOf(id), 1);
      if (!drawn.includes(id) && !(hasBar && player.isWanted(id))) player.stop(id);
      listeners.tell();
    };
  }, [id, hasBar]);
}

export function useIsDrawn(id: string): boolean {
  return useSyncExternalStore(listeners.add, () => drawn.includes(id));
}
