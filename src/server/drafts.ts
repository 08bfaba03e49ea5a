import { concat, toBytes, toText, type Bytes } from '../crypto/bytes.ts';
import { SealedRow, wellFormed } from '../storage/schema.ts';
import type { Core } from './Core.ts';
import type { Route } from './sending.ts';

/** Whose draft, and to whom. */
export interface DraftPlace {
  from: string;
  to: string;
}

/** The audio of an unsent voice message. It has a name if it came from a file. */
export interface Take {
  bytes: Bytes;
  name: string | undefined;
}

export const placeOf = ({ from, to }: Route): DraftPlace => ({ from: from.id, to: to.id });
export const textDraftId = ({ from, to }: DraftPlace): string => `${from}/${to}/text`;
export const takesPrefix = ({ from, to }: DraftPlace): string => `${from}/${to}/voice/`;

const startingWith = (prefix: string): { from: string; to: string } => ({ from: prefix, to: `${prefix}~` });
const nameId = (place: DraftPlace, take: string): string => `${takesPrefix(place)}${take}/name`;
const pieceId = (place: DraftPlace, take: string, index: number): string =>
  `${takesPrefix(place)}${take}/${String(index).padStart(8, '0')}`;

export async function readTextDraft(core: Core, place: DraftPlace): Promise<string> {
  const bytes = await open(core, await core.store.get('drafts', textDraftId(place)));
  return bytes ? toText(bytes) : '';
}

export async function saveTextDraft(core: Core, place: DraftPlace, text: string): Promise<void> {
  const id = textDraftId(place);
  await (text === '' ? core.store.write([{ table: 'drafts', delete: id }]) : save(core, id, toBytes(text)));
}

/** A recording is saved piece by piece as it is made, so a reload loses only the last moment. */
export function saveTakePiece(
  core: Core,
  place: DraftPlace,
  take: string,
  index: number,
  bytes: Bytes,
): Promise<void> {
  return save(core, pieceId(place, take, index), bytes);
}

export async function findTake({ store }: Core, place: DraftPlace): Promise<string | undefined> {
  const prefix = takesPrefix(place);
  const [key] = await store.keys('drafts', { ...startingWith(prefix), limit: 1 });
  return key === undefined ? undefined : String(key).slice(prefix.length).split('/')[0];
}

export function saveTakeName(core: Core, place: DraftPlace, take: string, name: string): Promise<void> {
  return save(core, nameId(place, take), toBytes(name));
}

/** The pieces up to the first that is lost or damaged. */
export async function readTake(core: Core, place: DraftPlace, take: string): Promise<Take | undefined> {
  const rows = await core.store.list('drafts', startingWith(`${takesPrefix(place)}${take}/`));
  if (rows.length === 0) return undefined;
  const pieces: Bytes[] = [];
  for (const row of rows) {
    const inTurn = wellFormed(SealedRow, row)?.id === pieceId(place, take, pieces.length);
    const piece = inTurn ? await open(core, row) : undefined;
    if (!piece) break;
    pieces.push(piece);
  }
  const name = await open(core, await core.store.get('drafts', nameId(place, take)));
  return { bytes: concat(pieces), name: name && toText(name) };
}

export async function discardTake({ store }: Core, place: DraftPlace, take: string): Promise<void> {
  const keys = await store.keys('drafts', startingWith(`${takesPrefix(place)}${take}/`));
  await store.write(keys.map((key) => ({ table: 'drafts', delete: key })));
}

async function save({ store, vault }: Core, id: string, bytes: Bytes): Promise<void> {
  await store.write([{ table: 'drafts', put: { id, data: await vault.seal(`draft/${id}`, bytes) } }]);
}

async function open({ vault }: Core, stored: unknown): Promise<Bytes | undefined> {
  const row = wellFormed(SealedRow, stored);
  return row && vault.open(`draft/${row.id}`, row.data);
}
