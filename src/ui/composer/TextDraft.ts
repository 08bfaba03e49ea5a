import { messageOf } from '../../error.ts';
import { TextMessage } from '../../messages/TextMessage.ts';
import type { Core } from '../../server/Core.ts';
import { placeOf, readTextDraft, saveTextDraft, textDraftId, type DraftPlace } from '../../server/drafts.ts';
import type { Route } from '../../server/sending.ts';
import { coalesced } from '../app/coalesced.ts';
import { Model } from '../app/Model.ts';
import { deliver } from './deliver.ts';
import { draftQueue } from './draftQueue.ts';

interface State {
  text: string;
  problem?: string;
}

/** What is typed in one chat. It is saved as it changes, and kept until the Server has accepted it. */
export class TextDraft extends Model<State> {
  readonly #core: Core;
  readonly #route: Route;
  readonly #place: DraftPlace;
  /** Texts that have left the box and are not yet committed. */
  readonly #sending: string[] = [];
  #edits = 0;
  #savedEdits = 0;

  constructor(core: Core, route: Route) {
    super({ text: '' });
    this.#core = core;
    this.#route = route;
    this.#place = placeOf(route);
  }

  open(): () => void {
    this.#load();
    return this.#core.store.subscribe(({ drafts }) => {
      if (drafts?.includes(textDraftId(this.#place))) this.#load();
    });
  }

  type(text: string): void {
    this.#change({ text, problem: undefined });
  }

  async send(): Promise<void> {
    const { text } = this.state;
    if (text.trim() === '') return;
    this.#sending.push(text);
    this.#edits++;
    this.update({ text: '', problem: undefined });
    const problem = await deliver(
      this.#core,
      this.#route,
      new TextMessage(text, this.#route.from.name, this.#route.to.name),
    ).catch(messageOf);
    this.#sending.splice(this.#sending.indexOf(text), 1);
    this.#change(problem ? { text: joined([text, this.state.text]), problem: `Not sent. ${problem}` } : {});
  }

  dismiss(): void {
    this.update({ problem: undefined });
  }

  #change(changes: Partial<State>): void {
    this.#edits++;
    this.update(changes);
    this.#save();
  }

  readonly #save = coalesced(() =>
    draftQueue(async () => {
      const edits = this.#edits;
      await saveTextDraft(this.#core, this.#place, joined([...this.#sending, this.state.text]));
      this.#savedEdits = edits;
    }).catch((error: unknown) => {
      this.update({ problem: this.state.problem ?? `This draft is not saved. ${messageOf(error)}` });
    }),
  );

  /** Takes the stored draft, which another tab may have changed, unless there is newer typing here. */
  readonly #load = coalesced(() =>
    draftQueue(async () => {
      const text = await readTextDraft(this.#core, this.#place);
      if (this.#edits === this.#savedEdits && this.#sending.length === 0) this.update({ text });
    }).catch((error: unknown) => this.update({ problem: messageOf(error) })),
  );
}

function joined(texts: string[]): string {
  return texts.filter((text) => text !== '').join('\n');
}
