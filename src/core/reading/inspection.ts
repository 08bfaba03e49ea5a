import { toBytes } from '../../crypto/bytes.ts';
import { sha256 } from '../../crypto/sha256.ts';
import { verify } from '../../crypto/signature.ts';
import { CountersignError, expected } from '../../error.ts';
import {
  ABSENT,
  bodyChanged,
  mediaOf,
  openBody,
  openErasableBody,
  rosterOf,
  type Media,
} from '../../messages/body.ts';
import { chatOf, linksOf } from '../../messages/chain.ts';
import type { Keyring } from '../../messages/Keyring.ts';
import type { Roster } from '../../messages/roster.ts';
import { parseStatement, type Envelope, type Statement } from '../../messages/statement.ts';
import { findingOf, type Finding, type Verdict } from '../../messages/verdict.ts';
import type { Dispute, History, Signed, Spoken } from '../../rules/history.ts';
import { rightsFault } from '../../rules/rights.ts';
import { standingOf } from '../../rules/standing.ts';
import { EntryRow, wellFormed, type Rows } from '../../storage/schema.ts';
import { misnamed, signerOf } from '../identity/authentication.ts';
import type { Core } from '../stored/Core.ts';
import type { Identity } from '../stored/Directory.ts';
import { awaitsBody, bodyLabel, findEntry } from '../stored/entries.ts';
import { loadMedia } from '../stored/media.ts';
import { storedHistory } from '../stored/storedHistory.ts';

type Row = Rows['entries'];

/** Larger media is not read until it is played or its details are opened. */
export const EAGER_MEDIA_BYTES = 1_000_000;

/** A stored row and the result of checking it just now. */
export interface Entry {
  /** The row's key. */
  order: number;
  position: number;
  verdict: Verdict;
  /** As stored, whatever the verdict. Absent if the row has lost its shape. */
  row?: Row;
  /** Present only if every check on the message itself passed. */
  verified?: Verified;
}

export interface Verified extends Spoken {
  /** It holds the media only if the depth was `full`. */
  envelope: Envelope;
}

export type Depth = 'page' | 'full';

/** Checks stored rows from their bytes, and lists every finding. */
export async function inspect(
  core: Core,
  stored: readonly unknown[],
  depth: Depth = 'page',
): Promise<Entry[]> {
  const users = await core.directory.all();
  const rows = stored.map((each) => wellFormed(EntryRow, each));
  const rosters = new Map<string, Promise<Roster | undefined>>();
  const histories = new Map<string, History>();
  const atHand = new Map(rows.flatMap((row) => (row ? [[row.id, row] as const] : [])));
  return Promise.all(
    rows.map(async (row, index) =>
      row ? inspectRow({ core, users, atHand, depth, rosters, histories }, row) : shapeless(stored[index]),
    ),
  );
}

export async function inspectOne(
  core: Core,
  order: number,
  depth: Depth = 'full',
): Promise<Entry | undefined> {
  const stored = await core.store.get('entries', order);
  return stored === undefined ? undefined : (await inspect(core, [stored], depth))[0];
}

export async function inspectSpan(core: Core, chat: string, first: number, last: number): Promise<Entry[]> {
  return inspect(
    core,
    await core.store.list('entries', { index: 'place', from: [chat, first], to: [chat, last] }),
  );
}

interface Context {
  core: Core;
  users: readonly Identity[];
  atHand: ReadonlyMap<string, Row>;
  depth: Depth;
  rosters: Map<string, Promise<Roster | undefined>>;
  histories: Map<string, History>;
}

async function inspectRow(context: Context, row: Row): Promise<Entry> {
  const faults: Finding[] = [];
  const attempt = async <T>(check: () => T | Promise<T>): Promise<T | undefined> => {
    try {
      return await check();
    } catch (error) {
      // Neither says anything about the row.
      if (['locked', 'storage-failed'].includes(expected(error).code)) throw error;
      faults.push(findingOf(expected(error)));
      return undefined;
    }
  };

  const place = { order: row.order, position: row.position, row };
  const statement = await attempt(() => parseStatement(row.statement));
  if (!statement) return { ...place, verdict: failed(faults) };
  const signer = await attempt(() => signerOf(context.users, statement));
  const bytes = toBytes(row.statement);
  const [signed, id] = await Promise.all([
    !signer || verify(signer.key, bytes, row.signature),
    sha256(bytes),
  ]);
  if (!signed) {
    faults.push({ code: 'bad-signature', message: 'The signature does not match the stored statement.' });
  }
  await attempt(() => checkColumns(row, statement, id));
  const body = await attempt(async () => {
    const text = await context.core.vault.openText(bodyLabel(row.id), row.body);
    if (text === undefined) throw bodyChanged();
    return { text, content: await openErasableBody(statement, text) };
  });
  // A row that only holds a place says nothing, so its signer needs no right to it.
  if (signer && !((row.held ?? row.early) && body?.text === ''))
    await attempt(() => checkRights(context, row.id, statement));
  const media = await attempt(() => readMedia(context, row.id, mediaOf(body?.content)));
  const links = await linkFindings(context, row, statement);
  faults.push(...links.filter(({ code }) => code === 'reordered'));
  if (!body || !signer || faults.length > 0) return { ...place, verdict: failed(faults) };

  const dispute = await disputeOver(context, { id: row.id, statement }, signer.keyring);
  const signers = [{ name: statement.from.name, fingerprint: statement.key, trusted: true }];
  const envelope = { statement: row.statement, signature: row.signature, body: body.text, media };
  return {
    ...place,
    verdict: {
      kind: 'message',
      integrity: 'intact',
      trust: dispute ? 'rejected' : 'trusted',
      signers,
      findings: links,
    },
    verified: { id: row.id, statement, content: body.content, dispute, envelope },
  };
}

function checkColumns(row: Row, statement: Statement, id: string): void {
  const agrees =
    row.id === id &&
    row.chat === chatOf(statement) &&
    row.from === statement.from.id &&
    row.to === statement.to.id &&
    row.target === statement.target &&
    row.time === statement.time;
  if (!agrees) {
    throw new CountersignError(
      'storage-damaged',
      'The row is filed under details that its statement does not have.',
    );
  }
}

/** The statement names its roster by hash, so only that hash has to hold here. A lost roster shows as its own gap. */
async function checkRights(
  { core, users, rosters }: Context,
  id: string,
  statement: Statement,
): Promise<void> {
  const named = statement.to.roster;
  if (named === undefined) return;
  const reading =
    named === null ? undefined : (rosters.get(named) ?? readRoster(core, named).catch(() => undefined));
  if (named && reading) rosters.set(named, reading);
  const fault =
    misnamed(users, statement) ??
    (await rightsFault({ id, statement, content: ABSENT }, { roster: await reading }));
  if (fault) throw fault;
}

async function disputeOver(
  { core, users, histories }: Context,
  signed: Signed,
  keyring: Keyring,
): Promise<Dispute | undefined> {
  if (keyring.signed.length === 0) return undefined;
  const chat = chatOf(signed.statement);
  const history = histories.get(chat) ?? storedHistory(core, users, chat);
  histories.set(chat, history);
  return (await standingOf(history, signed, keyring)).dispute;
}

async function readRoster({ store, vault }: Core, id: string): Promise<Roster | undefined> {
  const row = await findEntry(store, id);
  if (!row || (await sha256(row.statement)) !== id) return undefined;
  return rosterOf(
    await openBody(parseStatement(row.statement), (await vault.openText(bodyLabel(id), row.body)) ?? ''),
  );
}

async function readMedia(
  { core, depth }: Context,
  id: string,
  media?: Media,
): Promise<Uint8Array | undefined> {
  if (!media) return undefined;
  if (depth === 'full') return loadMedia(core, id, media);
  const large = media.size > EAGER_MEDIA_BYTES;
  const deferred = large && (await core.store.keys('media', { from: id, to: id })).length > 0;
  if (!deferred) await loadMedia(core, id, media);
  return undefined;
}

/** Whatever a statement follows must be stored, and stand before it. */
async function linkFindings({ core, atHand }: Context, row: Row, statement: Statement): Promise<Finding[]> {
  const ids = linksOf(statement).filter(
    (id) => statement.to.roster === undefined || !row.outside?.includes(id),
  );
  const earlier = await Promise.all(ids.map(async (id) => atHand.get(id) ?? findEntry(core.store, id)));
  const findings: Finding[] = [];
  if (earlier.includes(undefined)) {
    findings.push({
      code: 'gap',
      message: 'A message that came before this one is missing from this browser.',
    });
  }
  // The first release put a disowned statement that a backup had left out at the chat's end, without its body.
  if (
    earlier.some((each) => each?.chat === row.chat && each.position > row.position && !awaitsBody(each, true))
  ) {
    findings.push({ code: 'reordered', message: 'It stands before a message that it was signed after.' });
  }
  return findings;
}

function shapeless(stored: unknown): Entry {
  const { order, position } = stored as Partial<Record<keyof Row, unknown>>;
  const findings = [{ code: 'storage-damaged', message: 'The stored row is damaged and cannot be read.' }];
  return { order: Number(order), position: Number(position), verdict: failed(findings) };
}

const ABSENCES = new Set(['media-missing', 'unknown-sender', 'unknown-receiver']);

function failed(findings: Finding[]): Verdict {
  const integrity = findings.every(({ code }) => ABSENCES.has(code)) ? 'incomplete' : 'modified';
  return { kind: 'message', integrity, trust: 'unknown', signers: [], findings };
}
