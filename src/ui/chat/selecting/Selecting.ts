import type { ThreadedEntry } from '../../../server/app/vocabulary.ts';

/** The selected messages as they were when picked. They stay selected when they leave the screen or the loaded pages. */
export interface Picked {
  entries: readonly ThreadedEntry[];
  /** The `order` of the one that was pressed last, from which Shift selects. */
  last: number;
}

export interface Selecting extends Picked {
  set: (picked: Picked) => void;
}
