import { asksApproval, claimsForward, type FileMedia } from '../../../messages/body.ts';
import { hasPreview } from '../../content/files/hasPreview.ts';
import type { Row } from './rows.ts';

const TOGETHER_MS = 60_000;
/** A longer one needs a whole bubble. */
const MAX_CAPTION = 80;

export interface AlbumPicture {
  id: string;
  media: FileMedia;
  caption: string | undefined;
  time: number;
}

/** A row's place in an album. Two rows share a line, and the first of them draws both. */
export interface Tile {
  album: AlbumPicture[];
  beside?: Row;
  drawnAbove?: boolean;
}

/** Marks the pictures that were sent together. Each keeps its row, since each is a message of its own. */
export function markAlbums(rows: Row[]): Row[] {
  let album: AlbumPicture[] = [];
  rows.forEach((row, index) => {
    const picture = pictureOf(row);
    const [last, above] = [album.at(-1), rows[index - 1]];
    // The text of a send goes with its first file, so a caption begins an album.
    const together = picture && last && !picture.caption && Math.abs(picture.time - last.time) <= TOGETHER_MS;
    if (!together || !above || !row.joinsAbove) {
      album = picture ? [picture] : [];
      return;
    }
    const drawnAbove = album.push(picture) % 2 === 0;
    row.tile = { album, drawnAbove };
    if (drawnAbove) above.tile = { album, beside: row };
  });
  return rows;
}

/** Only a plain picture. A request, a reply, a forward and whatever is in doubt need to be seen on their own. */
function pictureOf({ item }: Row): AlbumPicture | undefined {
  if ('missing' in item || !item.verified || !item.thread) return undefined;
  const { id, statement, dispute } = item.verified;
  const { content, withdrawal } = item.thread;
  if (content.kind !== 'file' || !hasPreview(content.media) || (content.text?.length ?? 0) > MAX_CAPTION)
    return undefined;
  if (asksApproval(content) || claimsForward(content) || content.replyTo || withdrawal || dispute)
    return undefined;
  return { id, media: content.media, caption: content.text, time: Date.parse(statement.time) };
}
