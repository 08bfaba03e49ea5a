import { secretsOf } from '../../core/identity/relaySecrets.ts';
import { siblingDevice, siblingId } from '../../core/stored/deliveries.ts';
import { isGroupChat, membersOf } from '../../messages/chain.ts';
import { sinceOf, type Card } from '../card.ts';
import type { Outbox } from '../outbound/Outbox.ts';
import type { Uploads } from '../outbound/Uploads.ts';
import { deviceIn } from '../own/circle.ts';
import type { Own } from '../own/ownCard.ts';
import { openPacket, type Header, type Packet } from '../packet.ts';
import type { Post } from '../Post.ts';
import type { Lines } from '../relays/Lines.ts';
import type { Routes } from '../relays/Routes.ts';
import type { Session } from '../relays/Session.ts';
import type { Siblings } from '../siblings/Siblings.ts';
import { fetchEnclosure } from './fetching.ts';
import { letIn } from './gate.ts';
import { learnRevocation } from './histories.ts';
import { Inbox } from './Inbox.ts';
import { Intake } from './Intake.ts';
import { Waiting } from './Waiting.ts';

/** The cards of this many unknown signers are looked up for one packet. The keys of any others are asked for. */
const LOOKUPS = 5;

interface Surroundings {
  lines: Lines;
  routes: Routes;
  outbox: Outbox;
  uploads: Uploads;
  siblings: Siblings;
}

/** Opens one user's envelopes. One that is damaged, forged or unwelcome is dropped. */
export class Receiver {
  readonly #post: Post;
  readonly #around: Surroundings;
  readonly #intakes = new Map<string, Intake>();

  constructor(post: Post, around: Surroundings) {
    this.#post = post;
    this.#around = around;
  }

  /** Goes on with what was left waiting, as after a start or a lost connection. */
  async resume(own: Own): Promise<void> {
    const { core, user } = this.#post;
    const isUnlinked = (peer: string): boolean =>
      !!siblingDevice(peer) && !deviceIn(own, siblingDevice(peer));
    for (const chat of new Set([...(await Waiting.chatsOf(core, user)), ...this.#intakes.keys()])) {
      const intake = await this.intake(chat);
      await intake.inbox.trim(intake.inbox.from(isUnlinked));
      await intake.advance();
    }
  }

  async intake(chat: string): Promise<Intake> {
    const { core, user } = this.#post;
    const intake =
      this.#intakes.get(chat) ??
      new Intake(this.#post, this.#around, chat, await Inbox.open(core, user, chat));
    this.#intakes.set(chat, intake);
    return intake;
  }

  /** Only a failure of storage or connection throws. Gives the header of a packet that was let in. */
  async receive(session: Session, sealed: Uint8Array, own: Own): Promise<Header | undefined> {
    const { core, user } = this.#post;
    const packet = await openPacket(sealed, (await secretsOf(core, user)).sealingKeys);
    if (packet?.header.to !== user) return undefined;
    if (packet.header.revocation) {
      await learnRevocation(core, user, packet.header.revocation);
      return undefined;
    }
    const sibling = packet.header.from === user ? packet.header.sibling : undefined;
    const sender = sibling ? await asSibling(packet, own) : await this.#senderOf(packet, session);
    if (!sender || !(sibling ?? (await letIn(this.#post, packet.header, sender)))) return undefined;
    const peer = sibling ? siblingId(user, sibling.device) : sender.id;
    const header = { ...packet.header, from: peer };

    const { outbox, routes, uploads, siblings } = this.#around;
    const enclosure =
      header.enclosure && (await fetchEnclosure(this.#post, session, sender.id, header.enclosure));
    const channel = await outbox.open(header.chat, peer);
    if (sibling) await siblings.hear(channel, sibling);
    await routes.noteHome(sender, header.home);
    if (header.lost) await uploads.forget(header.lost);
    const collecting = await channel.hear(header, sender);

    const intake = await this.intake(header.chat);
    const entries = enclosure?.entries ?? header.entries;
    const brought = await intake.inbox.take(header, entries, packet.chunk);
    await this.#claim(intake, header, session);
    if (brought) intake.encourage();
    const histories = [...(enclosure?.histories ?? []), ...(header.history ? [header.history] : [])];
    let admitted = await intake.advance({ histories, except: peer });
    if (await this.#lookUpSigners(intake, session, sender))
      admitted = (await intake.advance({ except: peer })) || admitted;
    const orphans = sibling ? [] : intake.inbox.orphansOf(sender);
    if (header.lacks) await intake.inbox.trim(orphans.filter(({ id }) => header.lacks?.includes(id)));
    // A new browser begins by saying what it wants.
    else if (header.want && orphans.length > 0) channel.need({ want: false });

    const lostOnTheWay = !!header.enclosure && !enclosure && !header.quiet;
    const confirms = !header.quiet && (admitted || (entries.length > 0 && !brought));
    const greets = header.card !== undefined && header.knows >= sinceOf(own);
    // A file that is being fetched from its author would come a second time.
    const fetching = !!sibling && intake.inbox.downloads.some(({ claim }) => claim);
    if (header.ask || lostOnTheWay) channel.reply({ want: !fetching });
    else if (confirms || greets || header.nudge || sibling?.tells) channel.reply({ nudged: header.nudge });
    // Someone who is collecting their mail has made room for more.
    outbox.mark(channel, { now: collecting });
    return header;
  }

  stop(): void {
    for (const intake of this.#intakes.values()) intake.stop();
  }

  async #senderOf(packet: Packet, session: Session): Promise<Card | undefined> {
    const { core, cards } = this.#post;
    const { from, card, epoch } = packet.header;
    const isLocal = await core.directory.row(from).then(
      ({ local }) => local,
      () => false,
    );
    if (isLocal) return undefined;
    const offered = await cards.best(from, card);
    if (offered && offered.epoch >= epoch && (await packet.isSignedBy(offered))) return offered;
    // They have a new sealing key, or believe that a newer card is known here than a restore has left.
    const best = await cards.best(from, await session.lookup(from));
    return best && (await packet.isSignedBy(best)) ? best : undefined;
  }

  async #claim({ inbox }: Intake, { media, from }: Header, { address }: Session): Promise<void> {
    const waiting = media && (await inbox.withMedia(media.id, from));
    if (!waiting || waiting.size !== media.size || waiting.copy.claim?.parcel === media.parcel) return;
    const { parcel, key, size } = media;
    Object.assign(waiting.copy, { claim: { parcel, key, size, relay: address }, kept: false });
  }

  async #lookUpSigners({ inbox }: Intake, session: Session, sender: Card): Promise<boolean> {
    const { cards } = this.#post;
    const theirs = inbox.unverifiable.toSorted(
      (a, b) => Number(b.sender === sender.id) - Number(a.sender === sender.id),
    );
    let learnt = false;
    for (const signer of [...new Set(theirs.map(({ parsed }) => parsed.from.id))].slice(0, LOOKUPS)) {
      const card = await cards.best(signer, await session.lookup(signer));
      if (card) await cards.keep(card);
      learnt ||= !!card;
    }
    return learnt;
  }
}

/** The user's own card, if the packet is from another device that it lists, about one of their chats. */
async function asSibling(
  { header: { sibling, chat }, isSignedBy }: Packet,
  own: Own,
): Promise<Card | undefined> {
  const listed = sibling?.device !== own.here && deviceIn(own, sibling?.device);
  return listed && (isGroupChat(chat) || membersOf(chat).includes(own.id)) && (await isSignedBy(own))
    ? own
    : undefined;
}
