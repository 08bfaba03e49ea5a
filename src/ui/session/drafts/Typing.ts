import { readTextDraft, saveTextDraft, textDraftId, type TextDraft } from '../../../core/drafts/drafts.ts';
import type { Core } from '../../../core/stored/Core.ts';
import { deliver, type Route } from '../../../core/writing/sending.ts';
import { messageOf } from '../../../error.ts';
import { checkText } from '../../../messages/limits.ts';
import { coalesced } from '../live/coalesced.ts';
import { Model } from '../live/Model.ts';
import { draftQueue, tracked } from './draftQueue.ts';
import { unsaved } from './unsaved.ts';

export interface TypingState {
  draft: TextDraft;
  problem?: string;
}

/** The fields of a body that come from the text box. */
export type Typed = Partial<Omit<TextDraft, 'editing'>>;

const known = new WeakMap<Core, Map<string, Typing>>();

/** What is typed in one chat. It is saved as it changes, and kept until the Server has accepted it. */
export class Typing extends Model<TypingState> {
  readonly #core: Core;
  readonly #route: Route;
  /** Texts that have left the box and are not yet committed. */
  readonly #sending: string[] = [];
  #edits = 0;
  #savedEdits = 0;

  /** One for each chat, so that a send which outlasts a visit cannot overwrite what is typed in the next. */
  static of(core: Core, route: Route): Typing {
    const all = known.get(core) ?? new Map<string, Typing>();
    const typing = all.get(textDraftId(route)) ?? new Typing(core, route);
    known.set(core, all.set(textDraftId(route), typing));
    return typing;
  }

  /** Lets go of the text that is held in memory. */
  static forgetAll(core: Core): void {
    known.delete(core);
  }

  private constructor(core: Core, route: Route) {
    super({ draft: { text: '' } });
    this.#core = core;
    this.#route = route;
  }

  open(): () => void {
    this.#load();
    return this.#core.store.subscribe(({ drafts }) => {
      if (drafts?.includes(textDraftId(this.#route))) this.#load();
    });
  }

  type(text: string): void {
    const { editing } = this.state.draft;
    this.set(editing ? { editing: { ...editing, text } } : { text });
  }

  set(changes: Partial<TextDraft>, problem?: string): void {
    this.#edits++;
    this.update({ draft: { ...this.state.draft, ...changes }, problem });
    this.#save();
  }

  /** Starts a reply or an edit, unless that would cost an edit in progress. */
  begin(mode: Pick<TextDraft, 'replyTo' | 'editing'>): void {
    if (this.state.draft.editing) this.update({ problem: 'Send or cancel your edit first.' });
    else this.set(mode);
  }

  /** Sends the draft as a text message or, given a carrier, as its caption. Says whether it went. */
  async send(carrier?: (fields: Typed) => Promise<void>): Promise<boolean> {
    const { editing, ...typed } = this.state.draft;
    if (editing) return this.#sendEdit(editing);
    const blank = typed.text.trim() === '';
    if (blank && !carrier) return false;
    this.#sending.push(typed.text);
    this.#edits++;
    this.update({ draft: { text: '' }, problem: undefined });
    const fields = { ...typed, text: blank ? undefined : typed.text };
    const failure = await this.#attempt(
      fields.text,
      () => carrier?.(fields) ?? deliver(this.#core, this.#route, () => ({ type: 'text', fields })),
    );
    this.#sending.splice(this.#sending.indexOf(typed.text), 1);
    if (failure) this.set({ ...typed, text: joined([typed.text, this.state.draft.text]) }, failure.problem);
    else this.set({}, this.state.problem);
    return !failure;
  }

  dismiss(): void {
    this.update({ problem: undefined });
  }

  async #sendEdit(editing: { id: string; text: string }): Promise<boolean> {
    this.#edits++;
    this.update({ draft: { ...this.state.draft, editing: undefined } });
    const payload = { type: 'edit', target: editing.id, fields: { text: editing.text } };
    const failure = await this.#attempt(editing.text, () => deliver(this.#core, this.#route, () => payload));
    this.set(failure ? { editing } : {}, failure?.problem);
    return !failure;
  }

  /** Nothing if it succeeds. Being cancelled is a failure with no problem to show. */
  async #attempt(
    text: string | undefined,
    send: () => Promise<unknown>,
  ): Promise<{ problem?: string } | undefined> {
    try {
      if (text !== undefined) checkText(text);
      await tracked(send());
      return undefined;
    } catch (error) {
      return (error as Error).name === 'AbortError' ? {} : { problem: `Not sent. ${messageOf(error)}` };
    }
  }

  readonly #save = coalesced(() => {
    const saving = draftQueue(async () => {
      const edits = this.#edits;
      const { draft } = this.state;
      const whole = {
        ...draft,
        text: joined([...this.#sending, draft.text]),
      };
      unsaved.set(textDraftId(this.#route), whole);
      await saveTextDraft(this.#core, this.#route, whole);
      unsaved.delete(textDraftId(this.#route));
      this.#savedEdits = edits;
    });
    return tracked(saving).catch((error: unknown) => {
      this.update({ problem: this.state.problem ?? `This draft is not saved. ${messageOf(error)}` });
    });
  });

  /** Takes the stored draft, which another tab may have changed, unless there is newer typing here. */
  readonly #load = coalesced(() =>
    draftQueue(async () => {
      const held = unsaved.get(textDraftId(this.#route));
      const draft = typeof held === 'object' ? held : await readTextDraft(this.#core, this.#route);
      if (this.#edits === this.#savedEdits && this.#sending.length === 0) this.update({ draft });
    }).catch((error: unknown) => this.update({ problem: messageOf(error) })),
  );
}

function joined(texts: string[]): string {
  return texts.filter((text) => text !== '').join('\n');
}
