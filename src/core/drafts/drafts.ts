import * as v from 'valibot';
import { wellFormed } from '../../storage/schema.ts';
import { startingWith } from '../../storage/Store.ts';
import type { Core } from '../stored/Core.ts';
import { openJsonRow, sealRow } from '../stored/sealedRows.ts';
import type { Route } from '../writing/sending.ts';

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

export async function readTextDraft(core: Core, route: Route): Promise<TextDraft> {
  const stored = await core.store.get('drafts', textDraftId(route));
  return wellFormed(TextDraft, await openJsonRow(core, 'drafts', stored)) ?? { text: '' };
}

export async function saveTextDraft(core: Core, route: Route, draft: TextDraft): Promise<void> {
  const id = textDraftId(route);
  const empty = Object.values(draft).every((value) => !value);
  await core.store.write([
    empty ? { table: 'drafts', delete: id } : await sealRow(core, 'drafts', id, JSON.stringify(draft)),
  ]);
}

export async function discardDrafts({ store }: Core, prefix: string): Promise<void> {
  const keys = await store.keys('drafts', startingWith(prefix));
  await store.write(keys.map((key) => ({ table: 'drafts', delete: key })));
}
