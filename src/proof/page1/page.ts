import { approvals } from './approvals.ts';
import { conversation } from './conversation.ts';
import { counted, escaped, isolated, listed, note, utc } from './html.ts';
import { Scene, type Frame } from './Scene.ts';
import type { Person, Sheet } from './Sheet.ts';
import { STYLE } from './style.ts';

/** Pictures and recordings come from the proof's own folder, and nothing else loads. */
const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; img-src 'self' file:; media-src 'self' file:; base-uri 'none'; form-action 'none'";

/** The lines of the page. */
export async function* page(sheet: Sheet, frame: Frame): AsyncGenerator<string> {
  const scene = new Scene(sheet, frame);
  const names =
    sheet.group === undefined ? [...sheet.people.values()].map(({ name }) => name) : [sheet.group];
  const extent = frame.scope === 'chat' ? 'A conversation from its start' : 'Part of a conversation';
  yield* `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>${escaped(listed(names))}: Countersign proof</title>
<style>${STYLE}</style>
<main>
<h1>${listed(names.map(isolated))}</h1>
<p class="soft">${extent}, exported from Countersign by ${scene.who(frame.exporter)} on ${utc(frame.time)}.</p>
<p class="warning"><strong>Only a check makes this page evidence.</strong> Anyone can edit a page, and anyone can sign under any name. <a href="#check">Check the proof</a> before you rely on it.</p>`.split(
    '\n',
  );
  yield* approvals(scene);
  yield* conversation(scene);
  yield* limits(scene);
  yield '<h2>Who signed</h2>';
  yield '<p>A name is only its signer’s claim. A fingerprint stands for one key, and cannot be borrowed.</p>';
  for (const person of sheet.people.values()) yield signer(scene, person);
  yield* HOW_TO_CHECK.split('\n');
}

function limits({ sheet, frame }: Scene): string[] {
  const withheld = [...sheet.rows.values()].filter(({ content }) => !content).length;
  const stamped = frame.paths.some((path) => path.startsWith('timestamps/'));
  return [
    '<h2>What this does not show</h2>',
    '<ul>',
    ...(withheld > 0
      ? [`<li>The content of ${counted(withheld, 'message')}, which is withheld or erased.</li>`]
      : []),
    ...(frame.scope === 'chat' ? [] : ['<li>What was said before the first message here.</li>']),
    '<li>Whether anything was said after the last one.</li>',
    `<li>When things were said. The times here are the signers’ own claims${stamped ? '. The proof also holds timestamps, and a check says by when a witness had seen each message' : ', and no witness vouches for them'}.</li>`,
    '</ul>',
  ];
}

function signer(scene: Scene, person: Person): string {
  const keys = [...person.keys].map((key) => {
    const records = scene.recordsOf(person.id, key);
    const fate = records.some(({ type }) => type === 'revocation') ? 'revoked' : 'replaced';
    const since = records.length > 0 ? ` <span class="soft">since ${fate}</span>` : '';
    return `<p><code>${key.replace(/.{4}(?!$)/g, '$& ')}</code>${since}</p>`;
  });
  const rivals = scene.hasRivalKeys(person.id)
    ? note('Their keys have two histories. A check says what is disputed.', { caution: true })
    : '';
  const signed = keys.join('') || '<p class="aside">Signed none of these messages</p>';
  return `<section class="signer"><p>${scene.who(person)}</p>${signed}${rivals}</section>`;
}

const HOW_TO_CHECK = `<h2 id="check">How to check it</h2>
<ol>
<li>Get the ZIP file that this page came in. A printout or a copy of the page proves nothing.</li>
<li>Ask each signer for their fingerprint, in person or in a way that you already trust. Do not take it from this page.</li>
<li>Open a copy of Countersign that you trust, drop the ZIP file on its first screen, and paste the fingerprints. You need no account. Or run <code>countersign verify FILE --trust FINGERPRINT</code>.</li>
</ol>
<p>That check also makes this page again from what was signed, and fails if it differs. README.txt has commands that check the signatures with <code>openssl</code> alone, but not this page.</p>
</main>
</html>`;
