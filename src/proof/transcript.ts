import type { Watch } from '../core/reading/scanning.ts';
import type { Core } from '../core/stored/Core.ts';
import { toBytes } from '../crypto/bytes.ts';
import { ABSENT, asksApproval, textOf } from '../messages/body.ts';
import { inWords, relationOf } from '../messages/inWords.ts';
import { visible } from '../messages/visible.ts';
import { plainPlan } from './planning.ts';
import { extentOf, select, type Selection } from './selection.ts';
import { Spool } from './Spool.ts';

const STYLE = `
body { max-width: 44rem; margin: 2rem auto; padding: 0 1rem; color: #000; background: #fff; font: 11pt/1.45 Georgia, serif }
h1 { font-size: 16pt } h2 { font-size: 12pt; break-after: avoid }
.warning { padding: .6rem .8rem; border: 1.5pt solid }
article { padding: .5rem 0; border-top: .5pt solid #999; break-inside: avoid }
.about { margin-top: .2rem; font: 600 9.5pt system-ui, sans-serif }
article header { display: flex; justify-content: space-between; gap: 1rem; font: 9.5pt system-ui, sans-serif }
article p { margin: .2rem 0 0; white-space: pre-wrap; overflow-wrap: anywhere; unicode-bidi: plaintext }
.aside { font-style: italic } code { font-size: 8.5pt; overflow-wrap: anywhere }
@page { margin: 2cm; @bottom-center { content: "Transcript, not the proof. Page " counter(page) " of " counter(pages); font: 8pt system-ui } }
@media print { body { margin: 0; max-width: none } }`;

const escaped = (text: string): string =>
  visible(text).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** A page for reading and printing. It carries no signature, and says so. */
export async function buildTranscript(
  core: Core,
  user: string,
  title: string,
  selection: Selection,
  watch: Watch = {},
): Promise<Blob> {
  const span = await extentOf(core, user, selection, watch.signal);
  const page = new Spool();
  const write = (html: string): void => page.add(toBytes(`${html}\n`));
  const signers = new Map<string, string>();
  const numbers = new Map<string, number>();

  write(`<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${escaped(title)}: transcript</title><style>${STYLE}</style><main><h1 dir="auto">${escaped(title)}</h1>
<p class="warning"><strong>This transcript is not the proof.</strong> It carries no signatures, and anyone could have edited it.
To check what was said, ask for the proof, a ZIP file exported from Countersign.</p>
<p>${span.whole ? 'The whole chat' : 'Part of a chat'}, as of ${utc(new Date().toISOString())}. Times are the senders’ own claims.</p>`);

  for await (const { verified, withheld } of select(core, selection, plainPlan(span), watch)) {
    const { id, statement, content } = verified;
    if (statement.type === 'receipt') continue;
    signers.set(statement.key, statement.from.name);
    numbers.set(id, numbers.size + 1);
    const relation = relationOf(withheld ? { statement, content: ABSENT } : verified);
    const earlier = relation && numbers.get(relation.id);
    const about = [
      relation && `${relation.label} ${earlier ? `no. ${earlier}` : 'an earlier message'}`,
      verified.dispute && `Disputed: disowned by its signer on ${utc(verified.dispute.since)}`,
      !withheld && asksApproval(content) && 'Asks for approval',
    ];
    const words = withheld ? 'Content withheld or erased' : inWords(verified);
    const kind = !withheld && textOf(content) !== undefined ? '' : ' class="aside"';
    write(
      `<article><header><b>${numbers.size}. <bdi>${escaped(statement.from.name)}</bdi></b><time>${utc(statement.time)}</time></header>`,
    );
    for (const label of about) if (label) write(`<div class="about">${label}</div>`);
    write(`<p dir="auto"${kind}>${escaped(words.replaceAll('\r\n', '\n'))}</p></article>`);
  }

  write('<h2>Key fingerprints</h2>');
  for (const [key, name] of signers) write(`<p><bdi>${escaped(name)}</bdi><br><code>${key}</code></p>`);
  write('</main></html>');
  return page.blob();
}

function utc(time: string): string {
  return `${time.slice(0, 19).replace('T', ' ')} UTC`;
}
