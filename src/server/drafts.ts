import * as v from 'valibot';
import { toBytes, toText, type Bytes } from '../crypto/bytes.ts';
import { SealedRow, wellFormed } from '../storage/schema.ts';
import type { Change } from '../storage/Store.ts';
import type { Core } from './Core.ts';
import type { Route } from './sending.ts';

const TextDraft = v.object({
  text: v.string(),
  replyTo: v.optional(v.string()),
  approval: v.optional(v.literal(true)),
  /** An edit in progress. The rest of the draft waits behind it. */
  editing: v.optional(v.object({ id: v.string(), text: v.string() })),
});

export type TextDraft = v.InferOutput<typeof TextDraft>;

/** What the ids of one user's draft rows in one chat begin with. */
export const draftPrefix = ({ from, to }: Route): string => `${from.id}/${to.id}/`;
export const textDraftId = (route: Route): string => `${draftPrefix(route)}text`;
export const startingWith = (prefix: string): { from: string; to: string } => ({
  from: prefix,
  to: `${prefix}~`,
});

export async function readTextDraft(core: Core, route: Route): Promise<TextDraft> {
  const bytes = await openDraft(core, await core.store.get('drafts', textDraftId(route)));
  return (bytes && wellFormed(TextDraft, JSON.parse(toText(bytes)))) ?? { text: '' };
}

export async function saveTextDraft(core: Core, route: Route, draft: TextDraft): Promise<void> {
  const id = textDraftId(route);
  const empty = Object.values(draft).every((value) => !value);
  await core.store.write([
    empty ? { table: 'drafts', delete: id } : await sealDraft(core, id, JSON.stringify(draft)),
  ]);
}

export async function discardDrafts({ store }: Core, prefix: string): Promise<void> {
  const keys = await store.keys('drafts', startingWith(prefix));
  await store.write(keys.map((key) => ({ table: 'drafts', delete: key })));
}

export async function sealDraft({ vault }: Core, id: string, data: string | Uint8Array): Promise<Change> {
  return { table: 'drafts', put: { id, data: await vault.seal(`draft/${id}`, toBytes(data)) } };
}

export async function openDraft({ vault }: Core, stored: unknown): Promise<Bytes | undefined> {
  const row = wellFormed(SealedRow, stored);
  return row && vault.open(`draft/${row.id}`, row.data);
}
