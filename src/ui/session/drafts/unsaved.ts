import type { TextDraft } from '../../../core/drafts/drafts.ts';

/** What a full disk would not take, by the id of its row. Text is kept here, so that it outlasts leaving the chat. */
export const unsaved = new Map<string, TextDraft | 'recording'>();
