import { messageOf } from '../../../error.ts';
import { checkText } from '../../../messages/limits.ts';
import { watchChanges } from '../../../server/app/changes.ts';
import { Drafts } from '../../../server/app/Drafts.ts';
import type { Route, TextDraft } from '../../../server/app/vocabulary.ts';
import type { Chat } from '../../../server/Chat.ts';
import type { Server } from '../../../server/Server.ts';
import { chatOn } from '../live/chatOn.ts';
import { coalesced } from '../live/coalesced.ts';
import { Model } from '../live/Model.ts';
import { notSent } from '../live/notSent.ts';
import { draftQueue, tracked } from './draftQueue.ts';
import { unsaved } from './unsaved.ts';

export interface TypingState {
  draft: TextDraft;
  problem?: string;
}

/** The fields of a message that come from the text box. */
export type Caption = Partial<Omit<TextDraft, 'editing'>>;

const known = new WeakMap<Server, Map<string, Typing>>();

/** What is typed in one chat. It is saved as it changes, and kept until the Server has accepted it. */
export class Typing extends Model<TypingState> {
  readonly #server: Server;
  readonly #drafts: Drafts;
  readonly #chat: Chat;
  /** Texts that have left the box and are not yet committed. */
  readonly #sending: string[] = [];
  #edits = 0;
  #savedEdits = 0;

  /** One for each chat, so that a send which outlasts a visit cannot overwrite what is typed in the next. */
  static of(server: Server, route: Route): Typing {
    const all = known.get(server) ?? new Map<string, Typing>();
    const { id } = new Drafts(server, route);
    const typing = all.get(id) ?? new Typing(server, route);
    known.set(server, all.set(id, typing));
    return typing;
  }

  /** Lets go of the text that is held in memory. */
  static forgetAll(server: Server): void {
    known.delete(server);
  }

  private constructor(server: Server, route: Route) {
    super({ draft: { text: '' } });
    this.#server = server;
    this.#drafts = new Drafts(server, route);
    this.#chat = chatOn(server, route);
  }

  open(): () => void {
    this.#load();
    return watchChanges(this.#server, (change) => {
      if (this.#drafts.changedBy(change, 'text')) this.#load();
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
  async send(carrier?: (fields: Caption) => Promise<void>): Promise<boolean> {
    const { editing, ...typed } = this.state.draft;
    if (editing) return this.#sendEdit(editing);
    const blank = typed.text.trim() === '';
    if (blank && !carrier) return false;
    this.#sending.push(typed.text);
    this.#edits++;
    this.update({ draft: { text: '' }, problem: undefined });
    const fields = { ...typed, text: blank ? undefined : typed.text };
    const failure = await this.#attempt(fields.text, () => carrier?.(fields) ?? this.#chat.send(fields));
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

    const failure = await this.#attempt(editing.text, () => this.#chat.edit(editing.id, editing.text));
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
      return (error as Error).name === 'AbortError' ? {} : { problem: notSent(error) };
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
      unsaved.set(this.#drafts.id, whole);
      await this.#drafts.saveText(whole);
      unsaved.delete(this.#drafts.id);
      this.#savedEdits = edits;
    });
    return tracked(saving).catch((error: unknown) => {
      this.update({ problem: this.state.problem ?? `This draft is not saved. ${messageOf(error)}` });
    });
  });

  /** Takes the stored draft, which another tab may have changed, unless there is newer typing here. */
  readonly #load = coalesced(() =>
    draftQueue(async () => {
      const held = unsaved.get(this.#drafts.id);
      const draft = typeof held === 'object' ? held : await this.#drafts.text();
      if (this.#edits === this.#savedEdits && this.#sending.length === 0) this.update({ draft });
    }).catch((error: unknown) => this.update({ problem: messageOf(error) })),
  );
}

function joined(texts: string[]): string {
  return texts.filter((text) => text !== '').join('\n');
}
