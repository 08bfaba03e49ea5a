import { Listeners } from '../../../Listeners.ts';

// How the page and its player reach each other, so that the player's code loads only once there is something to play.

/** Tell it to stop whatever plays. */
export const silence = new Listeners();

/** Tells of each change while a note is playing or paused. */
export const sounding = new Listeners();
