import {
  secretsOf,
  updateRelaySecrets,
  type RelayAddress,
  type RelaySecrets,
} from '../../core/identity/relaySecrets.ts';
import type { Core } from '../../core/stored/Core.ts';
import type { Card } from '../card.ts';
import type { Cards } from '../Cards.ts';
import { LOOKED_UP_MS, mayBeStale } from '../own/sealingKeys.ts';
import type { Header } from '../packet.ts';
import type { Post } from '../Post.ts';
import { isDialable } from '../relayUrl.ts';
import type { Line } from './Line.ts';
import type { Lines } from './Lines.ts';
import type { Session } from './Session.ts';

const MAX_FORMER = 3;

/** Where each person's mail goes, and where their card is to be found. */
export class Routes {
  readonly #core: Core;
  readonly #user: string;
  readonly #cards: Cards;
  readonly #lines: Lines;
  readonly #clock: Post['clock'];
  /** By person, when their relay last said which card it holds. */
  readonly #lookedUp = new Map<string, number>();

  constructor({ core, user, cards, clock }: Pick<Post, 'core' | 'user' | 'cards' | 'clock'>, lines: Lines) {
    this.#clock = clock;
    this.#core = core;
    this.#user = user;
    this.#cards = cards;
    this.#lines = lines;
  }

  /** The relay on their card. A card of the first release names none, and its user is where they were met. */
  async addressOf(peer: string, card: Card | undefined): Promise<RelayAddress> {
    const { home } = this.#lines;
    const secrets = await this.#secrets();
    const route = secrets.routes?.[peer];
    const url = card?.relay && isDialable(card.relay, home.address.url) ? card.relay : route?.url;
    if (!url || (url === route?.url && route.store !== undefined && route.store === home.session?.store))
      return home.address;
    return url === route?.url ? { url, token: route.token } : withKnownToken(url, secrets);
  }

  async lineTo(card: Card): Promise<Line> {
    return this.#lines.reach(await this.addressOf(card.id, card));
  }

  /** Looks for a newer card where its user is believed to be, and then wherever else they may be. It is kept. */
  async lookUp(peer: string, hints: readonly string[] = []): Promise<Card | undefined> {
    const held = await this.#cards.of(peer);
    const secrets = await this.#secrets();
    const home = this.#lines.home.address;
    const elsewhere = hints
      .filter((url) => isDialable(url, home.url))
      .map((url) => withKnownToken(url, secrets));
    const places = [
      await this.addressOf(peer, held),
      home,
      ...(held ? [] : [...(secrets.former ?? []), ...elsewhere]),
    ];
    for (const address of new Map(places.map((each) => [each.url, each])).values()) {
      const { session } = await this.#lines.reach(address);
      // Another relay's failure is no reason to stop looking.
      const found = await session?.lookup(peer).catch(() => undefined);
      const card = found === undefined ? undefined : await this.#cards.best(peer, found);
      if (!card) continue;
      await this.#cards.keep(card);
      if (!held && !card.relay) await this.#note(peer, { url: address.url, token: address.token });
      break;
    }
    return this.#cards.of(peer);
  }

  /** Asks a person's relay for their card if its keys may have been renewed. Says whether there was a newer one. */
  async refresh(held: Card, session: Session): Promise<boolean> {
    const now = this.#clock.now();
    if (!mayBeStale(held, now) || Math.abs(now - (this.#lookedUp.get(held.id) ?? 0)) < LOOKED_UP_MS)
      return false;
    const card = await this.#cards.best(held.id, await session.lookup(held.id));
    this.#lookedUp.set(held.id, now);
    if (card) await this.#cards.keep(card);
    return (await this.#cards.of(held.id))?.jws !== held.jws;
  }

  /** A contact has said how to get into their relay. */
  async noteHome(sender: Card, home: Header['home']): Promise<void> {
    if (home && home.url === sender.relay && isDialable(home.url, this.#lines.home.address.url))
      await this.#note(sender.id, home);
  }

  /**
   * The relays besides the user's own at which mail may come: a former one, and those of people who deposit nowhere else,
   * because they run the first release or may not dial the user's.
   */
  async toListenAt(now: number): Promise<RelayAddress[]> {
    const { former = [], routes = {} } = await this.#secrets();
    const addresses: RelayAddress[] = former.filter(({ until }) => until > now);
    const { contacts } = await this.#core.directory.row(this.#user);
    const home = this.#lines.home.address.url;
    for (const { id } of await this.#core.directory.rows()) {
      if (contacts[id] === 'blocked' || contacts[id] === 'request') continue;
      const card = await this.#cards.of(id);
      if (card?.relay ? !isDialable(home, card.relay) : routes[id])
        addresses.push(await this.addressOf(id, card));
    }
    return addresses.map(({ url, token }) => ({ url, token }));
  }

  /** Records the user's own relay. After a move, those whose cards name none are still at the one before. */
  async settleAt(home: RelayAddress, until: number): Promise<void> {
    const before = (await this.#secrets()).home;
    const left = before?.url === home.url ? undefined : before;
    const stayed: string[] = [];
    for (const { id } of left ? await this.#core.directory.rows() : []) {
      const card = await this.#cards.of(id);
      if (card && !card.relay) stayed.push(id);
    }
    await updateRelaySecrets(this.#core, this.#user, ({ former = [], routes }) => ({
      home,
      ...(left && {
        former: [
          { ...left, until },
          ...former.filter(({ url }) => url !== left.url && url !== home.url),
        ].slice(0, MAX_FORMER),
        routes: { ...Object.fromEntries(stayed.map((id) => [id, left])), ...routes },
      }),
    }));
  }

  async #note(peer: string, route: RelayAddress & { store?: string }): Promise<void> {
    if (route.url !== this.#lines.home.address.url)
      await updateRelaySecrets(this.#core, this.#user, ({ routes }) => ({
        routes: { ...routes, [peer]: route },
      }));
  }

  #secrets(): Promise<RelaySecrets> {
    return secretsOf(this.#core, this.#user);
  }
}

function withKnownToken(url: string, { former = [], routes = {} }: RelaySecrets): RelayAddress {
  return {
    url,
    token: [...former, ...Object.values(routes)].find((each) => each.url === url && each.token)?.token,
  };
}
