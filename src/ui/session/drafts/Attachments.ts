import {
  discardFileDraft,
  filesPrefix,
  listFileDrafts,
  readFileDraft,
  saveFileDraft,
  type FileDraft,
} from '../../../core/drafts/fileDrafts.ts';
import type { Core } from '../../../core/stored/Core.ts';
import { deliver, type Route } from '../../../core/writing/sending.ts';
import { messageOf } from '../../../error.ts';
import { createQueue } from '../../../storage/queue.ts';
import { shortName } from '../../kit/format/shownName.ts';
import { coalesced } from '../live/coalesced.ts';
import { Model } from '../live/Model.ts';
import { describeFile } from './describeFile.ts';
import { tracked } from './draftQueue.ts';
import type { Typed } from './Typing.ts';

export interface AttachmentsState {
  files: FileDraft[];
  work?: { label: string; progress?: number };
  problem?: string;
}

const working = new Map<string, Attachments>();

/** The files that wait in one chat's composer. They are saved at once, so they outlive the page. */
export class Attachments extends Model<AttachmentsState> {
  readonly #core: Core;
  readonly #route: Route;
  readonly #inTurn = createQueue();
  #aborter = new AbortController();

  /** One that is still at work is taken up again, so that returning to a chat shows its send and does not repeat it. */
  static of(core: Core, route: Route): Attachments {
    return working.get(filesPrefix(route)) ?? new Attachments(core, route);
  }

  private constructor(core: Core, route: Route) {
    super({ files: [] });
    this.#core = core;
    this.#route = route;
  }

  open(): () => void {
    const refresh = coalesced(() => this.#refresh().catch((error: unknown) => this.#report(error)));
    refresh();
    return this.#core.store.subscribe(({ drafts }) => {
      if (drafts?.some((key) => String(key).startsWith(filesPrefix(this.#route)))) refresh();
    });
  }

  /** One file that is refused does not hold up the others. */
  add(files: readonly File[]): void {
    this.dismiss();
    for (const file of files) {
      const label = `Attaching ${shortName(file.name, 24)}`;
      this.#work(label, async (signal) => {
        const onProgress = (progress: number): void => this.update({ work: { label, progress } });
        const { media, bytes } = await describeFile(file, { signal, onProgress });
        await saveFileDraft(this.#core, this.#route, media, bytes, signal);
      }).catch((error: unknown) => this.#report(error, 'Not attached. '));
    }
  }

  remove(file: FileDraft): void {
    discardFileDraft(this.#core, file).catch((error: unknown) => this.#report(error));
  }

  /** Throws if it is not sent, and the file then stays. */
  send(file: FileDraft, fields: Typed): Promise<void> {
    return this.#work(`Sending ${shortName(file.media.name, 24)}`, async (signal) => {
      const media = await readFileDraft(this.#core, file);
      await deliver(
        this.#core,
        this.#route,
        () => ({ type: 'file', fields: { ...fields, media: file.media }, media }),
        signal,
      );
      await discardFileDraft(this.#core, file).catch((error: unknown) => this.#report(error));
    });
  }

  async sendAll(files: readonly FileDraft[], fields: Typed): Promise<boolean> {
    try {
      for (const file of files) await this.send(file, fields);
      return true;
    } catch (error) {
      this.#report(error, 'Not sent. ');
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
        working.set(filesPrefix(this.#route), this);
        this.update({ work: { label } });
        try {
          signal.throwIfAborted();
          await run(signal);
          await this.#refresh();
        } finally {
          working.delete(filesPrefix(this.#route));
          this.update({ work: undefined });
        }
      }),
    );
  }

  async #refresh(): Promise<void> {
    this.update({ files: await listFileDrafts(this.#core, this.#route) });
  }

  #report(error: unknown, prefix = ''): void {
    if ((error as Error).name !== 'AbortError') this.update({ problem: prefix + messageOf(error) });
  }
}
