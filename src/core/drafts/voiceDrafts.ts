import { concat, toText, type Bytes } from '../../crypto/bytes.ts';
import { SealedRow, wellFormed } from '../../storage/schema.ts';
import { startingWith } from '../../storage/Store.ts';
import type { Core } from '../stored/Core.ts';
import { openRow, sealRow } from '../stored/sealedRows.ts';
import type { Route } from '../writing/sending.ts';
import { discardDrafts, draftPrefix } from './drafts.ts';

/** The audio of an unsent voice message. It has a name if it came from a file. */
export interface Take {
  bytes: Bytes;
  name: string | undefined;
}

const takePrefix = (route: Route, take: string): string => `${draftPrefix(route)}voice/${take}/`;
const pieceId = (route: Route, take: string, index: number): string =>
  takePrefix(route, take) + String(index).padStart(8, '0');

/** A recording is saved piece by piece as it is made, so a reload loses only the last moment. */
export async function saveTakePiece(
  core: Core,
  route: Route,
  take: string,
  index: number,
  bytes: Bytes,
): Promise<void> {
  await core.store.write([await sealRow(core, 'drafts', pieceId(route, take, index), bytes)]);
}

export async function saveTakeName(core: Core, route: Route, take: string, name: string): Promise<void> {
  await core.store.write([await sealRow(core, 'drafts', `${takePrefix(route, take)}name`, name)]);
}

export async function findTake({ store }: Core, route: Route): Promise<string | undefined> {
  const [key] = await store.keys('drafts', { ...startingWith(`${draftPrefix(route)}voice/`), limit: 1 });
  return key === undefined ? undefined : String(key).split('/')[3];
}

/** The pieces up to the first that is lost or damaged. */
export async function readTake(core: Core, route: Route, take: string): Promise<Take | undefined> {
  const rows = await core.store.list('drafts', startingWith(takePrefix(route, take)));
  if (rows.length === 0) return undefined;
  const pieces: Bytes[] = [];
  for (const row of rows) {
    const inTurn = wellFormed(SealedRow, row)?.id === pieceId(route, take, pieces.length);
    const piece = inTurn ? await openRow(core, 'drafts', row) : undefined;
    if (!piece) break;
    pieces.push(piece);
  }
  const name = await openRow(
    core,
    'drafts',
    await core.store.get('drafts', `${takePrefix(route, take)}name`),
  );
  return { bytes: concat(pieces), name: name && toText(name) };
}

export function discardTake(core: Core, route: Route, take: string): Promise<void> {
  return discardDrafts(core, takePrefix(route, take));
}
