import { Player } from '../../../audio/Player.ts';

/** The page's one player. */
export const player = new Player();
