import { parseBody } from '../../src/messages/body.ts';
import { makeStamp } from '../../src/messages/stamp.ts';
import { page } from '../../src/proof/page1/page.ts';
import { Sheet } from '../../src/proof/page1/Sheet.ts';
import { responseWith } from '../../src/proof/stamps/response.ts';
import { OwnWitness } from '../../src/relay/witness/OwnWitness.ts';
import { linesOf, resigned, sha256 } from './proofs.ts';
import { anchorOf, requestFor } from './witness.ts';

// What version 2 adds to a proof, as anyone with a copy of our code can make it.

export const PAGE = 'conversation.html';

/** The page that belongs to these files, whatever they are. */
export async function pageOf(files) {
  const [sheet, bodies] = [new Sheet(), linesOf(files['bodies.jsonl'])];
  for (const [index, text] of linesOf(files['statements.jsonl']).entries()) {
    const statement = JSON.parse(text);
    const content = bodies[index] ? parseBody(statement.type, bodies[index]) : undefined;
    sheet.add({ id: sha256(text), statement, content });
  }
  const keyRecords = linesOf(files['key-records.jsonl']).map((record) => JSON.parse(record));
  let html = '';
  for await (const line of page(sheet, {
    ...JSON.parse(files['manifest.json']),
    paths: Object.keys(files),
    keyRecords,
  }))
    html += `${line}\n`;
  return html;
}

export const leafFor = (line) => sha256(`${line.text}\n${line.signature()}`);

/** A witness whose clock shows whatever it is told. */
export function witnessNamed(name) {
  let now = Date.UTC(2026, 0);
  const witness = OwnWitness.fresh(name, () => now);
  return {
    certificate: witness.certificate,
    anchor: anchorOf(witness),
    token(record, time) {
      now = Date.parse(time);
      return witness.token(requestFor(sha256(record)));
    },
  };
}

/** A stamp over results of `signed`. Without a `witness` it has no token. */
export async function stampOver(
  lines,
  { prev, witness, time = lines.at(-1)?.time, leaves = lines.map(leafFor) } = {},
) {
  const stamp = await makeStamp(leaves, prev ? sha256(prev.record) : null);
  return { ...stamp, token: witness?.token(stamp.record, time) };
}

export function stampFiles(stamps) {
  if (stamps.length === 0) return {};
  const tokens = stamps.filter(({ token }) => token);
  return {
    'stamps.jsonl': stamps.map(({ record }) => `${record}\n`).join(''),
    'stamp-lists.txt': stamps.map(({ list }) => `${list}\n`).join(''),
    ...Object.fromEntries(
      tokens.map(({ record, token }) => [`timestamps/${sha256(record)}.tsr`, responseWith(token)]),
    ),
  };
}

/** The files of a version 1 proof, with `more` and a page, under a fresh manifest. */
export async function upgraded(files, key, more = {}) {
  const all = { ...files, ...more };
  return resigned({ ...all, [PAGE]: await pageOf(all) }, key.sign, { v: 'countersign-proof/2', page: 1 });
}
