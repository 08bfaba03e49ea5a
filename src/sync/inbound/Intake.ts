import type { Outbox } from '../outbound/Outbox.ts';
import { MAX_NEEDS, type Header, type KeyHistory } from '../packet.ts';
import type { Post } from '../Post.ts';
import type { Lines } from '../relays/Lines.ts';
import type { Siblings } from '../siblings/Siblings.ts';
import { Alarm } from '../time/Alarm.ts';
import { Backoff } from '../time/Backoff.ts';
import type { Copy } from './Copies.ts';
import { Downloads } from './Downloads.ts';
import { learnHistories } from './histories.ts';
import type { Inbox } from './Inbox.ts';

/** How long what follows a file waits for it. On a fast line they then appear in order. */
const GRACE_MS = 400;
/** How many of those who sent what waits, and how many other members, are asked each time. */
const ASKED = { senders: 3, bystanders: 4 };

/** Sees to it that what has arrived for one chat gets admitted: it fetches media, and asks for what is missing. */
export class Intake {
  readonly inbox: Inbox;
  readonly downloads: Downloads;
  readonly #post: Post;
  readonly #chat: string;
  readonly #outbox: Outbox;
  readonly #siblings: Siblings;
  readonly #asking: Backoff;
  readonly #grace: Alarm;

  constructor(
    post: Post,
    { lines, outbox, siblings }: { lines: Lines; outbox: Outbox; siblings: Siblings },
    chat: string,
    inbox: Inbox,
  ) {
    const { clock, turns } = post;
    this.#post = post;
    this.#chat = chat;
    this.#outbox = outbox;
    this.#siblings = siblings;
    this.inbox = inbox;
    this.downloads = new Downloads(post, lines, inbox, async ({ sender }, whole) => {
      await this.advance();
      if (!whole) this.#need(sender, { want: false });
    });
    this.#asking = new Backoff(clock, 1000, 86_400_000, (round) =>
      turns.run(async () => {
        // What is missing may only be further back in the mailbox.
        await lines.home.session?.catchUp().catch(() => undefined);
        if (lines.home.session) this.#ask(round);
      }),
    );
    this.#grace = new Alarm(clock, () =>
      turns.run(async () => {
        for (const copy of inbox.obstacles) copy.overdue = true;
        await this.advance();
      }),
    );
  }

  /** Admits what can be, confirms it to those who sent it, and goes after the rest. Says whether anything was admitted. */
  async advance({
    histories = [],
    except,
  }: { histories?: readonly KeyHistory[]; except?: string } = {}): Promise<boolean> {
    const { inbox } = this;
    const senders = await inbox.drain();
    if (await learnHistories(this.#post.core, histories, inbox.unverifiable))
      for (const sender of await inbox.drain()) senders.add(sender);
    await inbox.trim();
    for (const sender of senders) {
      const channel = sender === except ? undefined : await this.#outbox.open(this.#chat, sender);
      channel?.reply();
      if (channel) this.#outbox.mark(channel);
    }
    if (inbox.downloads.length === 0) await this.#siblings.noteAdmitted(this.#chat);
    if (senders.size > 0) this.#asking.reset();
    this.#watch();
    return senders.size > 0;
  }

  /** Something new has come, so whoever is asked next may have more. */
  encourage(): void {
    this.#asking.reset();
  }

  async wishes(peer: string): Promise<Partial<Header>> {
    const wishes = await this.inbox.wishes(peer);
    const lost = [...(this.downloads.lost.get(peer) ?? [])].slice(-MAX_NEEDS);
    const stranded = this.inbox.downloads.filter(
      ({ sender, claim }) => lost.length > 0 && sender === peer && !claim,
    );
    if (stranded.length === 0) this.downloads.lost.delete(peer);
    const card = await this.#post.cards.of(peer);
    const orphans = card ? this.inbox.orphansOf(card) : [];
    const needs = new Set([...idsOf(stranded), ...(wishes.needs ?? []), ...idsOf(orphans)]);
    return { ...wishes, needs: [...needs].slice(0, MAX_NEEDS), ...(lost.length > 0 && { lost }) };
  }

  stop(): void {
    this.#asking.reset();
    this.#grace.clear();
    this.downloads.stop();
  }

  #watch(): void {
    const { inbox } = this;
    if (this.#post.turns.ended) return;
    this.downloads.resume();
    if (inbox.obstacles.length > 0 && !this.#grace.isSet) this.#grace.set(GRACE_MS);
    if (inbox.senders.length + inbox.owingBodies.length > 0) this.#asking.schedule();
  }

  #ask(round: number): void {
    const { inbox } = this;
    const { senders, owingBodies } = inbox;
    for (const peer of inTurn(senders, round, ASKED.senders)) this.#need(peer, { want: true });
    for (const author of owingBodies) this.#need(author, { want: false });
    // Those who sent what waits may not have what it follows, or their word for it may not be enough.
    const others = this.#outbox
      .in(this.#chat)
      .map(({ ledger }) => ledger.ends.peer)
      .filter((peer) => !senders.includes(peer));
    for (const peer of round > 0 ? inTurn(others, round, ASKED.bystanders) : [])
      if (inbox.needs(peer).length > 0) this.#need(peer, { want: false });
    this.#watch();
  }

  #need(peer: string, options: { want: boolean }): void {
    const channel = this.#outbox.find(this.#chat, peer);
    channel?.need(options);
    if (channel) this.#outbox.mark(channel);
  }
}

const idsOf = (copies: readonly Copy[]): string[] => copies.map(({ id }) => id);

function inTurn<T>(all: readonly T[], round: number, count: number): T[] {
  const start = (round * count) % (all.length || 1);
  return [...all.slice(start), ...all.slice(0, start)].slice(0, count);
}
