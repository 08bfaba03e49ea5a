import { Player } from '../../../audio/Player.ts';
import { silence, sounding } from './sound.ts';

/** The page's one player. */
export const player = new Player();

silence.add(() => player.stop());
player.subscribe(() => player.current && sounding.tell());
// Its own element is not in the page, so this is a video, which must not be talked over.
document.addEventListener('play', () => player.stop(), true);
