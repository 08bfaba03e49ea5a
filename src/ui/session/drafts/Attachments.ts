import { messageOf } from '../../../error.ts';
import { createQueue } from '../../../queue.ts';
import { watchChanges } from '../../../server/app/changes.ts';
import { Drafts } from '../../../server/app/Drafts.ts';
import type { FileDraft, Route } from '../../../server/app/vocabulary.ts';
import type { Chat } from '../../../server/Chat.ts';
import type { Server } from '../../../server/Server.ts';
import { shortName } from '../../kit/format/shownName.ts';
import { chatOn } from '../live/chatOn.ts';
import { coalesced } from '../live/coalesced.ts';
import { Model } from '../live/Model.ts';
import { notSent } from '../live/notSent.ts';
import { tracked } from './draftQueue.ts';
import type { Caption } from './Typing.ts';

export interface AttachmentsState {
  files: FileDraft[];
  work?: { label: string; progress?: number };
  problem?: string;
}

const working = new Map<string, Attachments>();

/** The files that wait in one chat's composer. They are saved at once, so they outlive the page. */
export class Attachments extends Model<AttachmentsState> {
  readonly #server: Server;
  readonly #drafts: Drafts;
  readonly #chat: Chat;
  readonly #inTurn = createQueue();
  #aborter = new AbortController();

  /** One that is still at work is taken up again, so that returning to a chat shows its send and does not repeat it. */
  static of(server: Server, route: Route): Attachments {
    return working.get(new Drafts(server, route).id) ?? new Attachments(server, route);
  }

  private constructor(server: Server, route: Route) {
    super({ files: [] });
    this.#server = server;
    this.#drafts = new Drafts(server, route);
    this.#chat = chatOn(server, route);
  }

  open(): () => void {
    const refresh = coalesced(() => this.#refresh().catch((error: unknown) => this.#report(error)));
    refresh();
    return watchChanges(this.#server, (change) => {
      if (this.#drafts.changedBy(change, 'file')) refresh();
    });
  }

  /** One file that is refused does not hold up the others. */
  add(files: readonly File[]): void {
    this.dismiss();
    for (const file of files) {
      const label = `Attaching ${shortName(file.name, 24)}`;
      this.#work(label, async (signal) => {
        const onProgress = (progress: number): void => this.update({ work: { label, progress } });
        const { prepareFile } = await import('./prepareFile.ts');
        await this.#drafts.attach(await prepareFile(file, { signal, onProgress }), signal);
      }).catch((error: unknown) => this.#report(error, `Not attached. ${messageOf(error)}`));
    }
  }

  remove(file: FileDraft): void {
    this.#drafts.discardFile(file).catch((error: unknown) => this.#report(error));
  }

  /** Whether the pictures that wait now go with their metadata. Nothing can be sent until that is saved. */
  chooseOriginals(wanted: boolean): void {
    this.#work('Saving your choice', async () => {
      for (const file of this.state.files) await this.#drafts.chooseOriginal(file, wanted);
    }).catch((error: unknown) => this.#report(error));
  }

  /** Throws if it is not sent, and the file then stays. */
  send(file: FileDraft, fields: Caption): Promise<void> {
    return this.#work(`Sending ${shortName(file.media.name, 24)}`, async (signal) => {
      await this.#chat.send({ ...fields, attachment: await this.#drafts.readFile(file), signal });
      await this.#drafts.discardFile(file).catch((error: unknown) => this.#report(error));
    });
  }

  async sendAll(files: readonly FileDraft[], fields: Caption): Promise<boolean> {
    try {
      for (const file of files) await this.send(file, fields);
      return true;
    } catch (error) {
      this.#report(error, notSent(error));
      return false;
    }
  }

  cancel(): void {
    this.#aborter.abort();
    this.#aborter = new AbortController();
  }

  dismiss(): void {
    this.update({ problem: undefined });
  }

  #work(label: string, run: (signal: AbortSignal) => Promise<void>): Promise<void> {
    const { signal } = this.#aborter;
    this.update({ work: this.state.work ?? { label } });
    return tracked(
      this.#inTurn(async () => {
        working.set(this.#drafts.id, this);
        this.update({ work: { label } });
        try {
          signal.throwIfAborted();
          await run(signal);
          await this.#refresh();
        } finally {
          working.delete(this.#drafts.id);
          this.update({ work: undefined });
        }
      }),
    );
  }

  async #refresh(): Promise<void> {
    this.update({ files: await this.#drafts.files() });
  }

  #report(error: unknown, problem = messageOf(error)): void {
    if ((error as Error).name !== 'AbortError') this.update({ problem });
  }
}
