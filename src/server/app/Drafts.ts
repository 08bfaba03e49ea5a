import {
  draftPrefix,
  readTextDraft,
  saveTextDraft,
  textDraftId,
  type TextDraft,
} from '../../core/drafts/drafts.ts';
import {
  chooseOriginal,
  discardFileDraft,
  filesPrefix,
  listFileDrafts,
  readFileDraft,
  saveFileDraft,
  type Attached,
  type FileDraft,
} from '../../core/drafts/fileDrafts.ts';
import {
  discardTake,
  findTake,
  readTake,
  saveTakeName,
  saveTakePiece,
  type Take,
} from '../../core/drafts/voiceDrafts.ts';
import { CORE, type Core } from '../../core/stored/Core.ts';
import type { Route } from '../../core/writing/sending.ts';
import type { Bytes } from '../../crypto/bytes.ts';
import { startingWith } from '../../storage/Store.ts';
import type { Outgoing } from '../Outgoing.ts';
import type { Server } from '../Server.ts';
import type { Change } from './changes.ts';

/** @internal */
export type DescribedFile = NonNullable<Outgoing['attachment']>;

/** @internal What a user has typed, attached or recorded in one chat, and not yet sent. */
export class Drafts {
  readonly #core: Core;
  readonly #route: Route;

  constructor(server: Server, route: Route) {
    this.#core = server[CORE];
    this.#route = route;
  }

  /** The same for every tab and visit. */
  get id(): string {
    return draftPrefix(this.#route);
  }

  /** Whether a draft of this kind changed or, without one, of any kind. */
  changedBy({ drafts }: Change, kind?: 'text' | 'file'): boolean {
    const prefix = kind ? { text: textDraftId, file: filesPrefix }[kind](this.#route) : this.id;
    return drafts.some((id) => id.startsWith(prefix));
  }

  /** The kind of one of the drafts, if there is any. It opens none of them. */
  async waiting(): Promise<string | undefined> {
    const [first] = await this.#core.store.keys('drafts', startingWith(this.id));
    return first === undefined ? undefined : (String(first).split('/')[2] ?? '');
  }

  text(): Promise<TextDraft> {
    return readTextDraft(this.#core, this.#route);
  }

  saveText(draft: TextDraft): Promise<void> {
    return saveTextDraft(this.#core, this.#route, draft);
  }

  files(): Promise<FileDraft[]> {
    return listFileDrafts(this.#core, this.#route);
  }

  attach(file: Attached, signal: AbortSignal): Promise<void> {
    return saveFileDraft(this.#core, this.#route, file, signal);
  }

  chooseOriginal(file: FileDraft, wanted: boolean): Promise<void> {
    return chooseOriginal(this.#core, file, wanted);
  }

  async readFile(file: FileDraft): Promise<DescribedFile> {
    return { media: file.media, bytes: await readFileDraft(this.#core, file) };
  }

  discardFile(file: FileDraft): Promise<void> {
    return discardFileDraft(this.#core, file);
  }

  /** The id of an unsent recording. */
  findTake(): Promise<string | undefined> {
    return findTake(this.#core, this.#route);
  }

  readTake(take: string): Promise<Take | undefined> {
    return readTake(this.#core, this.#route, take);
  }

  saveTakePiece(take: string, index: number, bytes: Bytes): Promise<void> {
    return saveTakePiece(this.#core, this.#route, take, index, bytes);
  }

  saveTakeName(take: string, name: string): Promise<void> {
    return saveTakeName(this.#core, this.#route, take, name);
  }

  discardTake(take: string): Promise<void> {
    return discardTake(this.#core, this.#route, take);
  }
}
