import * as v from 'valibot';
import { readRelaySecrets, withRelaySecrets } from '../../core/identity/relaySecrets.ts';
import { openJsonRow, sealRow } from '../../core/stored/sealedRows.ts';
import { Count } from '../../messages/canonical.ts';
import { wellFormed, type Rows } from '../../storage/schema.ts';
import type { Change } from '../../storage/Store.ts';
import { sinceOf } from '../card.ts';
import type { Choice, Person, Sibling } from '../packet.ts';
import type { Post } from '../Post.ts';
import { choicesIn, isStorable, withChoices, type Holder } from './choiceFields.ts';
import { personIn } from './people.ts';

const PAGE_CHARACTERS = 300_000;
const PERSON = 'person/';

const Log = v.object({
  count: Count,
  /** By key: the newest value, when it was chosen, its turn here, and the device that it came from. */
  items: v.record(
    v.string(),
    v.object({ value: v.string(), at: Count, turn: Count, from: v.optional(v.string()) }),
  ),
  /** By device: up to which of its turns all have come. */
  has: v.record(v.string(), Count),
});

type Log = v.InferOutput<typeof Log>;
type Page = NonNullable<Sibling['choices']>;

/**
 * Keeps a user's choices the same on all their devices: for each, the one made last counts. Changes are found by
 * comparing with a log, so nothing that makes one has to know of devices.
 */
export class Choices {
  readonly #post: Post;

  constructor(post: Post) {
    this.#post = post;
  }

  /** Logs what has changed here. */
  async note(): Promise<void> {
    await this.#change(() => undefined);
  }

  /** What another device has yet to confirm, as far as it fits a packet, and how much of its own is here. */
  async pageFor(device: string, after: number): Promise<Pick<Sibling, 'choices' | 'hasChoices' | 'people'>> {
    const log = await this.#change(() => undefined);
    const { count = 0, items = {}, has = {} } = log ?? {};
    const [page, people]: [Page, Person[]] = [{ after, upTo: count, last: true, items: [] }, []];
    const due = Object.entries(items).filter(([, { turn, from }]) => turn > after && from !== device);
    let characters = 0;
    for (const [key, { value, at, turn }] of due.sort(([, a], [, b]) => a.turn - b.turn)) {
      const person = key.startsWith(PERSON) ? await this.#person(key.slice(PERSON.length)) : undefined;
      characters += JSON.stringify([key, value, person]).length;
      if (characters > PAGE_CHARACTERS && page.items.length > 0) {
        Object.assign(page, { upTo: turn - 1, last: false });
        break;
      }
      page.items.push({ key, value, at });
      if (person) people.push(person);
    }
    // Even an empty first page tells a new device that there is no more.
    const isNews = page.items.length > 0 || after === 0;
    return { hasChoices: has[device] ?? 0, ...(isNews && { choices: page, people }) };
  }

  /** The page's people are to be kept first. Says whether all of that device's choices are now here. */
  async take(device: string, { after, upTo, last, items }: Page): Promise<boolean> {
    const log = await this.#change((next, holder) => {
      const newer = items.filter((each) => isStorable(each.key) && outdates(each, next.items[each.key]));
      for (const { key, value, at } of newer)
        next.items[key] = { value, at, turn: ++next.count, from: device };
      // Whom that device has just told of, it need not be told of.
      for (const { key, value } of items) {
        const known = next.items[key];
        if (key.startsWith(PERSON) && known?.value === value) known.from ??= device;
      }
      if (after <= (next.has[device] ?? 0)) next.has[device] = Math.max(upTo, next.has[device] ?? 0);
      return withChoices(holder, newer);
    });
    return last && (log?.has[device] ?? 0) >= upTo;
  }

  /** Gives the log, with what has changed here before and after `work`. Nothing for a user who has linked no device. */
  #change(work: (log: Log, holder: Holder) => Holder | undefined): Promise<Log | undefined> {
    const { core, user } = this.#post;
    const id = `${user}/choices`;
    return core.store.exclusive(async () => {
      const row = await core.directory.row(user);
      const { seat, ...secrets } = await readRelaySecrets(core, row);
      if (!seat) return undefined;
      const holder = { row, secrets: { ...secrets, seat } };
      const stored = wellFormed(
        Log,
        await openJsonRow(core, 'deliveries', await core.store.get('deliveries', id)),
      );
      const log = structuredClone(stored) ?? { count: 1, items: {}, has: {} };
      const rows = await core.directory.rows();
      const devices = (await this.#post.cards.inRow(row))?.circle?.devices ?? [];
      // What a newly linked browser still had of the user is older than anything that the others know.
      const isLeftOver = !stored && devices.some((each) => each.id === seat.id && each.by);
      await this.#compare(log, holder, rows, isLeftOver ? 1 : this.#post.clock.now());
      const next = withHousemates(holder, work(log, holder) ?? holder, rows, devices);
      const changes: Change[] = [];
      if (JSON.stringify(log) !== JSON.stringify(stored))
        changes.push(await sealRow(core, 'deliveries', id, JSON.stringify(log)));
      if (String([...choicesIn(next)]) !== String([...choicesIn(holder)]))
        changes.push({ table: 'users', put: await withRelaySecrets(core, next.row, next.secrets) });
      await core.store.write(changes);
      return log;
    });
  }

  async #compare(log: Log, holder: Holder, rows: readonly Rows['users'][], now: number): Promise<void> {
    const { row, secrets } = holder;
    const locals = rows.filter(({ id, local }) => local && id !== row.id).map(({ id }) => id);
    const values = choicesIn(holder).set(`housemates/${secrets.seat.id}`, String(locals));
    for (const { id, local, keyRecords, rivals = [] } of rows) {
      if (id === row.id || !(local || row.contacts[id])) continue;
      const card = await this.#post.cards.of(id);
      values.set(PERSON + id, `${keyRecords.length} ${rivals.length} ${card ? sinceOf(card) : 0}`);
    }
    const housemates = Object.values(secrets.seat.housemates).flat();
    for (const key of new Set([...values.keys(), ...Object.keys(log.items)])) {
      const [value = '', known] = [values.get(key), log.items[key]];
      if (value === (known?.value ?? '') || housemates.some((id) => key === `contact/${id}`)) continue;
      // A stranger's knock is no choice, and never undoes one.
      const at =
        value === 'request' && !known?.value ? (known?.at ?? 0) + 1 : Math.max(now, (known?.at ?? 0) + 1);
      log.items[key] = { value, at, turn: ++log.count };
    }
  }

  async #person(id: string): Promise<Person | undefined> {
    const row = await this.#post.core.directory.row(id).catch(() => undefined);
    return row && { ...personIn(row), card: row.local ? undefined : row.card };
  }
}

function outdates({ at, value }: Choice, known: Pick<Choice, 'at' | 'value'> | undefined): boolean {
  return !known || at > known.at || (at === known.at && value > known.value);
}

/** The other users of a linked browser are contacts here for as long as they are there, and that is no choice either. */
function withHousemates(
  before: Holder,
  after: Holder,
  rows: readonly Rows['users'][],
  devices: readonly { id: string }[],
): Holder {
  const { seat } = after.secrets;
  const listed = Object.entries(seat.housemates).filter(
    ([id]) => id !== seat.id && devices.some((each) => each.id === id),
  );
  const now = listed.flatMap(([, people]) => people);
  const gone = Object.values(before.secrets.seat.housemates)
    .flat()
    .filter((id) => !now.includes(id) && !rows.find((each) => each.id === id)?.card);
  return withChoices(
    { ...after, secrets: { ...after.secrets, seat: { ...seat, housemates: Object.fromEntries(listed) } } },
    [
      ...gone.map((id) => ({ key: `contact/${id}`, value: '' })),
      ...now.flatMap((id) => (after.row.contacts[id] ? [] : { key: `contact/${id}`, value: 'accepted' })),
    ],
  );
}
