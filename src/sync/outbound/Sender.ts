import { siblingDevice } from '../../core/stored/deliveries.ts';
import type { SigningKey } from '../../crypto/keys.ts';
import { CountersignError, messageOf } from '../../error.ts';
import type { Card } from '../card.ts';
import type { Own } from '../own/ownCard.ts';
import { PACKET_VERSION, signPacket, type Header } from '../packet.ts';
import { isOfStorage, type Post } from '../Post.ts';
import { wakeFor } from '../push/wake.ts';
import { RelayRefusal, retryMsOf } from '../relays/Connection.ts';
import type { Line } from '../relays/Line.ts';
import type { Routes } from '../relays/Routes.ts';
import { peopleFor } from '../siblings/people.ts';
import type { Siblings } from '../siblings/Siblings.ts';
import { fitsPacket, withLastWord } from './backlog.ts';
import type { Channel, Outgoing } from './Channel.ts';
import { deposit } from './depositing.ts';
import { enclose } from './enclosing.ts';
import { introductionFor, relaysOf } from './introduction.ts';
import type { Uploads } from './Uploads.ts';
import type { Way } from './Way.ts';

export const NO_KEY = 'They have revoked their key, so nothing can reach them.';

export interface Dispatch {
  routes: Routes;
  home: Line;
  uploads: Uploads;
  siblings: Siblings;
  /** What to ask a peer for in a chat. */
  wishes: (chat: string, peer: string) => Promise<Partial<Header>>;
  /** Where the cards of a chat's members may be. */
  hints: (chat: string) => string[];
}

/** `again` if there may be more at once, `rest` until something happens, or else how long to hold off after a failure. */
export type Step = 'again' | 'rest' | { retryMs: number };

/** Takes a channel one step further. */
export class Sender {
  readonly #post: Post;
  readonly #dispatch: Dispatch;

  constructor(post: Post, dispatch: Dispatch) {
    this.#post = post;
    this.#dispatch = dispatch;
  }

  async step(channel: Channel, own: Own): Promise<Step> {
    try {
      const { routes, home, uploads, siblings, hints } = this.#dispatch;
      const { peer, chat } = channel.ledger.ends;
      const device = siblingDevice(peer);
      const boxes = own.boxes.filter((box) => box.device === device);
      if ((device && boxes.length === 0) || (await siblings.holds(channel, own))) return 'rest';
      const to = device ? { ...own, boxes } : await this.#post.cards.of(peer);
      if (own.circle && !device) await siblings.catchUp(channel);
      const situation = await channel.survey(
        own,
        to,
        device ? await siblings.newsFor(channel, own, device) : undefined,
      );
      if (!situation) return await this.#trouble(channel, undefined, 'rest');
      if (!to && (await this.#post.cards.hasNoKey(peer))) return await this.#trouble(channel, NO_KEY, 'rest');
      if (!to && !(await routes.lookUp(peer, hints(chat))))
        throw new CountersignError('unknown-receiver', 'The relay does not know one of the receivers yet.');
      if (!to) return 'again';

      const line = device ? home : await routes.lineTo(to);
      if (line.session && !device && (await routes.refresh(to, line.session))) return 'again';
      if (!line.session) return await this.#unreached(channel, line, to);
      // The line may have had to be dialled, and the chat has not waited for that.
      const [before, now] = [situation.snapshot.chat, (await this.#post.chats.read(chat)).chat];
      if (situation.bounds && now !== before && JSON.stringify(now) !== JSON.stringify(before))
        return 'again';
      return await this.#deposit(channel, { ...situation, to, session: line.session, uploads });
    } catch (error) {
      if (isOfStorage(error)) throw error;
      const hungUp = error instanceof CountersignError && error.code === 'relay-unreachable';
      return await this.#trouble(channel, hungUp ? undefined : messageOf(error), {
        retryMs: retryMsOf(error),
      });
    }
  }

  async #deposit(channel: Channel, way: Way): Promise<Step> {
    const { probe, outflow } = channel;
    const { session, to, dues } = way;
    if (probe.isVoid(session, to)) await outflow.startOver({ store: session.store });
    const outgoing = await channel.next(way);
    if (outgoing) {
      await this.#send(channel, way, outgoing);
      return 'again';
    }
    if (!outflow.hasMedia) channel.noteDispatched(way);
    if (!dues?.unconfirmed || outflow.hasMedia) return 'rest';
    const restMs = probe.restMs(way);
    if (restMs <= 0) return this.#look(channel, way);
    channel.alarm.set(restMs);
    return 'rest';
  }

  /** It has been quiet for too long. The confirmation may be in the mailbox here, or the receiver may have a new card. */
  async #look(channel: Channel, way: Way): Promise<Step> {
    const { session, to } = way;
    const { probe, outflow, ledger } = channel;
    const { flight } = ledger.progress;
    const { home, routes } = this.#dispatch;
    if (!home.session) return 'rest';
    await home.session.catchUp();
    const card = way.news ? to : await routes.lookUp(to.id);
    if (ledger.progress.flight !== flight || card?.jws !== to.jws) return 'again';
    if (probe.hasExpired(session)) await outflow.startOver();
    else if (await probe.suspectsLoss(way)) channel.ask();
    return 'again';
  }

  async #send(channel: Channel, way: Way, outgoing: Outgoing): Promise<void> {
    const { core, user } = this.#post;
    const { own, to } = way;
    const { chat, peer } = channel.ledger.ends;
    try {
      const key = await core.directory.signingKey(
        await core.directory.identity(await core.directory.row(user)),
      );
      const { entries } = outgoing.parts;
      const enclosure = outgoing.shared ? await enclose(this.#post, way, entries) : undefined;
      if (outgoing.shared && !enclosure && !fitsPacket(entries)) {
        channel.outflow.stopEnclosing();
        return outgoing.onFailed();
      }
      const header = {
        ...({ v: PACKET_VERSION, from: user, to: to.id, chat, epoch: own.epoch, knows: to.epoch } as const),
        since: own.since === own.epoch ? undefined : own.since,
        ...outgoing.parts,
        entries: entries.map((entry) => withLastWord(entry, own)),
        ...(await this.#preface(channel, way, outgoing, key)),
        ...(enclosure && { entries: [], enclosure }),
        ...(outgoing.needing && (await this.#dispatch.wishes(chat, peer))),
      };
      const wake = way.session.can('push') && (await wakeFor(header, entries));
      await outgoing.onStored(
        await deposit(way, await signPacket(header, outgoing.bytes ?? new Uint8Array(), key), wake),
      );
    } catch (error) {
      outgoing.onFailed();
      throw error;
    }
  }

  /** What the receiver may need to know to make sense of a packet. */
  async #preface(
    { ledger }: Channel,
    way: Way,
    { parts }: Outgoing,
    key: SigningKey,
  ): Promise<Partial<Header>> {
    const { entries, sibling } = parts;
    const { chat } = ledger.ends;
    const hasRoster = entries.some(({ statement }) => statement.includes('"type":"roster"'));
    const relays = hasRoster ? await relaysOf(this.#post, way.own, chat) : undefined;
    if (!sibling)
      return {
        relays,
        ...(await introductionFor(this.#post, way, ledger.progress, { home: this.#dispatch.home, key })),
      };
    const people = [...(sibling.people ?? []), ...(await peopleFor(this.#post, chat, entries))];
    return { relays, sibling: { ...sibling, people } };
  }

  /** The line goes on trying. Its receiver may have moved away from it, and left a newer card here. */
  async #unreached(channel: Channel, line: Line, to: Card): Promise<Step> {
    if (line === this.#dispatch.home) return 'rest';
    if ((await this.#dispatch.routes.lookUp(to.id))?.jws !== to.jws) return 'again';
    const { host } = new URL(line.address.url);
    const reason =
      line.failure instanceof RelayRefusal ? `turns you away. ${line.failure.message}` : 'cannot be reached.';
    return this.#trouble(channel, `The relay at ${host} ${reason}`, 'rest');
  }

  async #trouble({ ledger }: Channel, trouble: string | undefined, step: Step): Promise<Step> {
    await ledger.update({ trouble });
    return step;
  }
}
