import type { TextDraft } from '../../../server/app/vocabulary.ts';

/** What a full disk would not take, by the id of its chat's drafts or of its take. Text is kept here, so that it outlasts leaving the chat. */
export const unsaved = new Map<string, TextDraft | 'recording'>();
