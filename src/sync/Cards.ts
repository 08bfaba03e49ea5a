import { newUserRow } from '../core/identity/registration.ts';
import type { Core } from '../core/stored/Core.ts';
import { readKeyring } from '../core/stored/Directory.ts';
import { UserRow, wellFormed, type Rows } from '../storage/schema.ts';
import { readCard, supersedes, type Card } from './card.ts';

/** The cards of people on other devices. */
export class Cards {
  readonly #core: Core;
  readonly #read = new Map<string, Card>();

  constructor(core: Core) {
    this.#core = core;
  }

  async of(id: string): Promise<Card | undefined> {
    const row = wellFormed(UserRow, await this.#core.store.get('users', id));
    if (!row || row.local) return undefined;
    const card = await this.inRow(row);
    return card && row.keyRecords.length > card.keyRecords.length && (await this.hasNoKey(id))
      ? undefined
      : card;
  }

  /** The one in a user's row, whoever they are. */
  async inRow({ id, card: jws }: Rows['users']): Promise<Card | undefined> {
    if (jws === undefined) return undefined;
    const known = this.#read.get(id);
    const card = known?.jws === jws ? known : await readCard(jws, id).catch(() => undefined);
    if (card) this.#read.set(id, card);
    return card;
  }

  /** Whether they have revoked their last key. Any card of theirs may then be in a thief's hands. */
  async hasNoKey(id: string): Promise<boolean> {
    const row = wellFormed(UserRow, await this.#core.store.get('users', id));
    const { keyring } = row ? await this.#core.directory.identity(row) : {};
    return !!keyring && !keyring.current;
  }

  /** The card to go by, given one that was offered. It is not stored. */
  async best(id: string, offered: string | undefined): Promise<Card | undefined> {
    const known = await this.of(id);
    if (offered === undefined || offered === known?.jws) return known;
    if (!known && (await this.hasNoKey(id))) return undefined;
    const card = await readCard(offered, id).catch(() => undefined);
    return card && (!known || (supersedes(card, known) && card.name === known.name)) ? card : known;
  }

  /** Makes its user known here, or brings their keys up to date. A user of this browser is never changed by a card. */
  async keep(card: Card): Promise<void> {
    const { store, directory } = this.#core;
    if ((await this.of(card.id))?.jws === card.jws) return;
    await store.exclusive(async () => {
      const rows = await directory.rows();
      const row = rows.find(({ id }) => id === card.id) ?? newUserRow(rows, card, []);
      const [held, known] = [await readKeyring(row).catch(() => undefined), await this.of(card.id)];
      if (
        row.local ||
        row.name !== card.name ||
        (held && !card.keyring.continues(held)) ||
        (known && !supersedes(card, known))
      )
        return;
      await store.write([
        {
          table: 'users',
          put: { ...row, publicKeys: card.publicKeys, keyRecords: card.keyRecords, card: card.jws },
        },
      ]);
    });
  }
}
