import type { Letter } from '../Mailboxes.ts';
import type { Log } from './Log.ts';
import { lastIn, type Pack } from './Packs.ts';
import { PACK_ENVELOPES } from './records.ts';

interface Wanted {
  after: number;
  /** Packs of this time or before have expired. */
  expiry: number;
  count: number;
  bytes: number;
}

interface Place {
  pack: Pack;
  seq: number;
  start: number;
  end: number;
}

export async function readMailbox(log: Log, to: string, wanted: Wanted): Promise<Letter[]> {
  const places = placesOf(log.contents.packs.of(to), wanted);
  const packs = [...new Set(places.map(({ pack }) => pack))];
  const bodies = new Map(
    await Promise.all(packs.map(async (pack) => [pack, await bodyOf(log, to, pack)] as const)),
  );
  const letters: Letter[] = [];
  for (const { pack, seq, start, end } of places) {
    const body = bodies.get(pack);
    // One that has gone is forgotten by now, and others may follow it.
    if (!body) return readMailbox(log, to, wanted);
    letters.push({ seq, bytes: body.subarray(start, end) });
  }
  return letters;
}

function placesOf(packs: Iterable<Pack>, { after, expiry, count, bytes }: Wanted): Place[] {
  const places: Place[] = [];
  let total = 0;
  for (const pack of packs) {
    if (lastIn(pack) <= after || pack.time <= expiry) continue;
    let end = 0;
    for (const [index, [size]] of pack.envelopes.entries()) {
      const seq = pack.seq * PACK_ENVELOPES + index;
      end += size;
      if (index < pack.taken || seq <= after) continue;
      if (places.push({ pack, seq, start: end - size, end }) >= count || (total += size) >= bytes)
        return places;
    }
  }
  return places;
}

async function bodyOf(log: Log, to: string, pack: Pack): Promise<Uint8Array | undefined> {
  const { bodies } = log.contents;
  const body = bodies.get(pack.key) ?? (await log.bytesOf(to, pack.seq));
  // A reader's window may end within it.
  if (body && pack.envelopes.length > 1) bodies.set(pack.key, body);
  return body;
}
