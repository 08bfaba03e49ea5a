import { everyoneIn, type View } from '../../core/reading/groups.ts';
import type { Entry } from '../../core/reading/inspection.ts';
import { readStages, stageOf, type Stages } from '../../core/reading/stages.ts';
import { findMessage, type ThreadedEntry } from '../../core/reading/timeline.ts';
import { findEntry, statementIn } from '../../core/stored/entries.ts';
import { loadMedia } from '../../core/stored/media.ts';
import { asksApproval, mediaOf, textOf, type Media } from '../../messages/body.ts';
import type { Party, Statement } from '../../messages/statement.ts';
import type { Answer } from '../../rules/answers.ts';
import type { Signed } from '../../rules/history.ts';
import type { Calls } from '../Calls.ts';
import type { Item } from '../Item.ts';
import { forwardedItem } from './forwardedItem.ts';
import { shownVersions } from './shownVersions.ts';

/** Turns the entries of one chat into items, as one user sees them. */
export class ItemReader {
  readonly #calls: Calls;
  readonly #view: View;
  readonly #user: string;
  #progress: Promise<[Stages, remote: boolean]> | undefined;

  constructor(calls: Calls, view: View, user: string) {
    this.#calls = calls;
    this.#view = view;
    this.#user = user;
  }

  /** Nothing for an entry that failed its check, has no content here, or is of another type. */
  async read(entry: ThreadedEntry): Promise<Item | undefined> {
    const { verified, thread } = entry;
    if (!verified || !thread) return undefined;
    const { id, statement } = verified;
    const type = verified.content.kind;
    if (type !== 'text' && type !== 'voice' && type !== 'file' && type !== 'answer') return undefined;

    const { content, latest } = thread;
    const media = mediaOf(verified.content);
    const approval = asksApproval(content);
    const replied = 'replyTo' in content ? content.replyTo : undefined;
    const item = {
      id,
      chat: this.#view.chat,
      type,
      from: personOf(statement.from),
      time: statement.time,
      text: textOf(content),
      file: media && this.#file(id, media),
      replyTo: replied && (await this.#itemId(replied)),
      approval: approval || undefined,
      answers: approval ? thread.answers.filter(({ current }) => current).map(answerOf) : undefined,
      ...(type === 'answer' && (await this.#outcome(statement))),
      forwarded: entry.forward?.original && forwardedItem(entry.forward.original),
      stage: statement.from.id === this.#user ? await this.#stage(entry, latest) : undefined,
      withdrawn: thread.withdrawn || undefined,
      disputed: !!(verified.dispute ?? latest.dispute) || undefined,
    } satisfies Item;
    if (approval && latest.id !== id) shownVersions(this.#calls.core, this.#user).set(id, latest.id);
    return Object.fromEntries(Object.entries(item).filter(([, value]) => value !== undefined)) as typeof item;
  }

  #file(id: string, media: Media): Item['file'] {
    const { name = '', type, size } = media;
    return { name, type, size, bytes: () => this.#calls.run(() => loadMedia(this.#calls.core, id, media)) };
  }

  /** A reply may name an edit, which has no item of its own. */
  async #itemId(id: string): Promise<string> {
    const row = await findEntry(this.#calls.core.store, id);
    const statement = row && (await statementIn(row));
    return statement?.type === 'edit' ? (statement.target ?? id) : id;
  }

  /** Someone may sign a second answer, so an answer's own words are not what counts. */
  async #outcome({ from, target = '' }: Statement): Promise<Pick<Item, 'replyTo' | 'answers'>> {
    const request = await findMessage(this.#calls.core, this.#view, target);
    const counted = request?.thread?.answers.filter(
      (each) => each.from.id === from.id && each.version === target,
    );
    return { replyTo: request?.row?.id ?? target, answers: counted?.map(answerOf) ?? [] };
  }

  async #stage(entry: Entry, latest: Signed): Promise<Item['stage']> {
    const { core } = this.#calls;
    const isRemote = async (): Promise<boolean> => {
      const own = (await core.directory.rows()).flatMap(({ id, local }) => (local ? id : []));
      return (await everyoneIn(core, this.#view.chat)).some((id) => !own.includes(id));
    };
    this.#progress ??= Promise.all([readStages(core, this.#view, this.#user), isRemote()]);
    const [stages, remote] = await this.#progress;
    const edit = latest.id === entry.row?.id ? undefined : await findEntry(core.store, latest.id);
    return stageOf(
      stages,
      { ...entry, position: edit?.position ?? entry.position },
      latest.statement,
      remote,
    );
  }
}

function personOf({ id, name }: Party): Item['from'] {
  return { id, name };
}

function answerOf({ from, answer, disputed }: Answer): NonNullable<Item['answers']>[number] {
  return { from: personOf(from), answer, ...(disputed && { disputed }) };
}
