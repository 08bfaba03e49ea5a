import type { Content, FileMedia } from '../../messages/body.ts';
import type { Roster } from '../../messages/roster.ts';
import type { Statement } from '../../messages/statement.ts';
import { counted, escaped, isolated, listed } from './html.ts';
import type { Scene } from './Scene.ts';
import type { Line } from './Sheet.ts';

const PICTURE = /\.(png|jpg|gif|webp|avif)$/;
const SOUND = /\.(webm|mka|ogg|m4a|wav|flac|mp3|aac)$/;

const aside = (html: string): string => `<p class="aside">${html}</p>`;
const words = (text: string): string => `<p class="words" dir="auto">${escaped(text)}</p>`;

/** Drawn as no typed text can be. */
export const seal = (answer: 'approved' | 'declined'): string =>
  `<span class="answer ${answer}">${answer}</span>`;

/** What a line says. A type that a later release adds must go on reading as it does here. */
export function said(scene: Scene, { statement, content }: Line): string {
  switch (content?.kind) {
    case undefined:
      return aside('Content withheld or erased');
    case 'text':
    case 'edit':
      return words(content.text);
    case 'voice':
      return recording(scene, content);
    case 'file':
      return file(scene, content.media) + (content.text === undefined ? '' : words(content.text));
    case 'answer':
      return `<p>Signed answer: ${seal(content.answer)}</p>`;
    case 'withdraw':
      return aside('Withdrew it. What was signed stays on record.');
    case 'roster':
      return aside(rosterChange(scene, statement, content));
    case 'leave':
      return aside('Left the group');
    default:
      return aside(
        `A statement of the type <code>${escaped(statement.type)}</code>, which this page cannot show`,
      );
  }
}

function recording(scene: Scene, { media }: Extract<Content, { kind: 'voice' }>): string {
  const seconds = Math.max(1, Math.round(media.duration / 1000));
  const length = `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}`;
  const path = scene.pathOf(media);
  return aside(`Voice message, ${length}`) + player(path) + place(path);
}

/** Never a link: the exporter chooses the file's ending, and with it what a browser would do. */
function file(scene: Scene, media: FileMedia): string {
  const path = scene.pathOf(media);
  const picture = PICTURE.test(path)
    ? `<img src="${path}" alt="A picture, which shows once the proof is unpacked">`
    : '';
  const name = media.name === undefined ? 'File' : `File ${isolated(media.name)}`;
  const sound = media.type.startsWith('audio/') ? player(path) : '';
  return aside(`${name}, ${counted(media.size, 'byte')}`) + picture + sound + place(path);
}

const player = (path: string): string =>
  SOUND.test(path) ? `<audio controls preload="none" src="${path}"></audio>` : '';

const place = (path: string): string =>
  `<p class="soft">In the proof: <code>${path.slice(0, 22)}…${path.slice(70)}</code></p>`;

function rosterChange(scene: Scene, { from, to }: Statement, roster: Roster): string {
  const names = (parties: Roster['members']): string => listed(parties.map((party) => scene.who(party)));
  const joined = roster.members.filter(({ id }) => roster.added.includes(id) && id !== from.id);
  const removed = roster.removed.filter(({ id }) => id !== from.id);
  const changes = [
    to.roster === null && `Created the group ${isolated(roster.name)}`,
    roster.renamed && `Renamed the group to ${isolated(roster.name)}`,
    joined.length > 0 && `Added ${names(joined)}`,
    removed.length > 0 && `Removed ${names(removed)}`,
    removed.length < roster.removed.length && 'Left the group',
  ];
  return changes.filter(Boolean).join('. ') || 'Confirmed who is in the group';
}
