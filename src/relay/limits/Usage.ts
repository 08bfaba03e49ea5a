import type { Holding } from './Holding.ts';
import { sharesOf, type Limits, type Shares } from './Limits.ts';
import { Tally } from './Tally.ts';

export type Full = 'mailbox-full' | 'relay-full' | 'sender-full' | 'address-full' | 'unknown-receiver';

/** Past this part of a mailbox or of the store, shares shrink, so that filling the rest takes very many addresses. */
const CROWDED = { from: 0.75, share: 0.01 };

/** Of a sender's share. Together they leave room for a file to someone else. */
const PARCELS = 0.45;
const LARGE_TO_ONE = 0.3;

/** Of a sender's or an address's share. */
const STRAY = 0.1;

const ALL = '';

/** Who holds how much of a store, and whether there is room for more. */
export class Usage {
  readonly #limits: Limits;
  readonly #shares: Shares;
  /** Envelopes by receiver, and by receiver and party. A party is a user or an address, which never look alike. */
  readonly #counts = new Tally();
  /** Of all, by party, and by receiver and user. */
  readonly #bytes = new Tally();
  readonly #parcelBytes = new Tally();
  readonly #strayBytes = new Tally();

  constructor(limits: Limits) {
    this.#limits = limits;
    this.#shares = sharesOf(limits);
  }

  /** Adds it, in the place of any `earlier` one, or says why not. */
  admit(holding: Holding, earlier?: Holding): Full | undefined {
    if (earlier) this.remove(earlier);
    const noMore = earlier && earlier.bytes >= holding.bytes;
    const full = noMore ? undefined : (this.#mailboxRefusal(holding) ?? this.#storeRefusal(holding));
    const kept = full ? earlier : holding;
    if (kept) this.add(kept);
    return full;
  }

  add(holding: Holding, sign: 1 | -1 = 1): void {
    const { to, user, address, large, stray } = holding;
    const [count, bytes] = [sign * holding.count, sign * holding.bytes];
    this.#bytes.add(ALL, large, bytes);
    if (to) this.#counts.add(to, large, count);
    for (const party of [user, address]) {
      if (!party) continue;
      this.#bytes.add(party, large, bytes);
      if (to) this.#counts.add(to + party, large, count);
      if (stray) this.#strayBytes.add(party, large, bytes);
    }
    if (!to) this.#parcelBytes.add(user, large, bytes);
    else if (user && large) this.#bytes.add(to + user, large, bytes);
  }

  remove(holding: Holding): void {
    this.add(holding, -1);
  }

  #mailboxRefusal({ to, user, address, large }: Holding): Full | undefined {
    if (!to) return undefined;
    const { mailbox } = this.#limits;
    const crowded = !this.#counts.fits(to, large, 1, mailbox * CROWDED.from);
    const share = this.#shares.mailboxSender * (crowded ? CROWDED.share : 1);
    const fits =
      this.#counts.fits(to, large, 1, mailbox) &&
      (!user || this.#counts.fitsShare(to + user, large, 1, share)) &&
      (!address || this.#counts.fitsShare(to + address, large, 1, 2 * share));
    return fits ? undefined : 'mailbox-full';
  }

  #storeRefusal(holding: Holding): Full | undefined {
    const { large, bytes } = holding;
    const { storage } = this.#limits;
    if (!this.#bytes.fits(ALL, large, bytes, storage)) return 'relay-full';
    const full = this.#shareRefusal(holding, 1);
    if (full || this.#bytes.fits(ALL, large, bytes, storage * CROWDED.from)) return full;
    return this.#shareRefusal(holding, CROWDED.share) && 'relay-full';
  }

  #shareRefusal({ to, user, address, large, stray, bytes }: Holding, scale: number): Full | undefined {
    const [ofSender, ofAddress] = [this.#shares.sender * scale, this.#shares.address * scale];
    const over = (tally: Tally, key: string, share: number): boolean =>
      key !== '' && !tally.fitsShare(key, large, bytes, share);
    const beyond = (held: number, part: number): boolean => held > 0 && held + bytes > ofSender * part;
    if (
      stray &&
      (over(this.#strayBytes, user, ofSender * STRAY) || over(this.#strayBytes, address, ofAddress * STRAY))
    )
      return 'unknown-receiver';
    if (!to && beyond(this.#parcelBytes.of(user, true), PARCELS)) return 'sender-full';
    if (to && user && large && beyond(this.#bytes.of(to + user, true), LARGE_TO_ONE)) return 'mailbox-full';
    // What waits for absent people must not keep its sender from writing to those who collect their mail.
    const collected = (): boolean => !large && !stray && this.#counts.of(to + user, false) === 0;
    if (over(this.#bytes, user, ofSender) && !collected()) return 'sender-full';
    return over(this.#bytes, address, ofAddress) ? 'address-full' : undefined;
  }
}
