import { expect } from 'vitest';
import { readStamps } from '../../../src/core/stored/stamps.ts';
import { fromBase64 } from '../../../src/crypto/bytes.ts';
import { sha256 } from '../../../src/crypto/sha256.ts';
import { readToken } from '../../../src/documents/cms/token.ts';
import { together } from '../../../src/documents/knowledge.ts';
import { leafOf, leavesIn, parseStampRecord } from '../../../src/messages/stamp.ts';
import { counts, dateStamps } from '../../../src/rules/dating.ts';
import { anchorOf } from '../../support/witness.ts';

export const rowsOf = (core, chat) =>
  core.store.list('entries', { index: 'place', from: [chat, 1], to: [chat, 2 ** 52] });

/** How many of a chat's statements no token of this witness dates, worked out as a proof's checker would. */
export async function undated({ core }, chat, witness) {
  const given = { ...together({ anchors: [anchorOf(witness)] }), at: new Date() };
  const stamps = await Promise.all(
    (await readStamps(core, chat)).map(async ({ record, list, token }) => {
      const [id, parsed] = [await sha256(record), parseStampRecord(record)];
      expect(parsed.list).toBe(await sha256(list));
      return { id, prev: parsed.prev, list, token: token && (await readToken(fromBase64(token), id, given)) };
    }),
  );
  const dated = dateStamps(stamps);
  const leaves = new Set(stamps.flatMap(({ id, list }) => (counts(dated.get(id)) ? leavesIn(list) : [])));
  const all = await Promise.all((await rowsOf(core, chat)).map(leafOf));
  expect(all).not.toEqual([]);
  return all.filter((leaf) => !leaves.has(leaf)).length;
}

export const listedIn = async ({ core }, chat) =>
  (await readStamps(core, chat)).flatMap(({ list }) => leavesIn(list));
