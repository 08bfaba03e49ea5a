import { sha256 } from '../../crypto/sha256.ts';
import { readToken, type Witness } from '../../documents/cms/token.ts';
import type { Given } from '../../documents/Examination.ts';
import { CountersignError } from '../../error.ts';
import { leavesIn, MAX_TOKEN_BYTES, parseStampRecord } from '../../messages/stamp.ts';
import { byWorth, dateStamps, type DatedStamp } from '../../rules/dating.ts';
import type { Bundle } from '../Bundle.ts';
import { FILES, MAX_PROOF_STAMPS, MAX_PROOF_TOKENS, tokenPath } from '../format.ts';
import type { ProofLine, Witnessed } from '../LineCheck.ts';
import type { Report } from '../Report.ts';
import { tokenIn } from './response.ts';

export interface Dating {
  bundle: Bundle;
  given: Given;
  /** The keys of all who signed. */
  parties: ReadonlySet<string>;
  report: Report;
  signal: AbortSignal | undefined;
}

/** Gives each line the best time that a token vouches for. `lines` are by their leaves. */
export async function dateLines(lines: ReadonlyMap<string, ProofLine>, dating: Dating): Promise<void> {
  const { bundle, report } = dating;
  if (bundle.paths.filter((path) => path.startsWith('timestamps/')).length > MAX_PROOF_TOKENS)
    throw new CountersignError('too-large', `A proof holds at most ${MAX_PROOF_TOKENS} timestamps.`);
  const stamps = new Map<string, DatedStamp<Witnessed> & { listed: ProofLine[] }>();
  const witnesses = new Map<string, Witness>();
  const lists = bundle.lines(FILES.stampLists);
  let number = 0;
  for await (const record of bundle.lines(FILES.stamps)) {
    dating.signal?.throwIfAborted();
    if (++number > MAX_PROOF_STAMPS)
      throw new CountersignError('too-large', 'A proof holds at most 200,000 stamps.');
    const [id, list = ''] = [await sha256(record), (await lists.next()).value];
    const fields = readable(record);
    if (!fields || stamps.has(id) || (list !== '' && (await sha256(list)) !== fields.list))
      report.fault('bad-timestamp', `Stamp ${number} was altered.`);
    else {
      const listed = leavesIn(list).flatMap((leaf) => lines.get(leaf) ?? []);
      stamps.set(id, { id, prev: fields.prev, listed, token: await tokenOver(id, dating, witnesses) });
    }
    if (report.full) break;
  }
  // A file that goes on past the stamps stays unread, and so fails its hash.
  await lists.next();
  await lists.return(undefined);

  for (const [id, witnessed] of dateStamps([...stamps.values()]))
    for (const line of stamps.get(id)?.listed ?? [])
      if (!line.witnessed || byWorth(witnessed, line.witnessed) < 0) line.witnessed = witnessed;
}

function readable(record: string): ReturnType<typeof parseStampRecord> | undefined {
  try {
    return parseStampRecord(record);
  } catch {
    return undefined;
  }
}

async function tokenOver(
  id: string,
  { bundle, given, parties, report }: Dating,
  witnesses: Map<string, Witness>,
): Promise<Witnessed | undefined> {
  const path = tokenPath(id);
  const size = bundle.sizeOf(path);
  if (size === undefined) return undefined;
  const response = size <= MAX_TOKEN_BYTES + 20 ? await bundle.bytes(path) : new Uint8Array();
  bundle.hashes.set(path, await sha256(response));
  const der = tokenIn(response);
  const token = der && (await readToken(der, id, given, parties));
  if (!token) {
    report.fault('bad-timestamp', `The timestamp ${path} was altered, or is over something else.`);
    return undefined;
  }
  const key = JSON.stringify(token.witness);
  const witness = witnesses.get(key) ?? token.witness;
  witnesses.set(key, witness);
  return { time: token.time, witness };
}
