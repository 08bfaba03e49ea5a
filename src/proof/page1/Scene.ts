import { sha256 } from '../../crypto/sha256.ts';
import type { Media } from '../../messages/body.ts';
import type { KeyRecord } from '../../messages/Keyring.ts';
import type { Party } from '../../messages/statement.ts';
import type { Manifest } from '../format.ts';
import { isolated } from './html.ts';
import type { Line, Row, Sheet } from './Sheet.ts';

/** What a proof holds besides its lines. */
export interface Frame extends Pick<Manifest, 'exporter' | 'time' | 'scope'> {
  paths: readonly string[];
  keyRecords: readonly KeyRecord[];
}

/** A whole proof, as the parts of the page ask about it. */
export class Scene {
  readonly sheet: Sheet;
  readonly frame: Frame;
  readonly #media = new Map<string, string>();
  readonly #retirements = new Map<string, KeyRecord[]>();

  constructor(sheet: Sheet, frame: Frame) {
    this.sheet = sheet;
    this.frame = frame;
    for (const path of frame.paths.toSorted())
      if (/^media\/[0-9a-f]{64}\.\w+$/.test(path)) this.#media.set(path.slice(6, 70), path);
    for (const record of frame.keyRecords)
      this.#retirements.set(record.user + record.key, [...this.recordsOf(record.user, record.key), record]);
  }

  who(party: Party): string {
    const person = this.sheet.people.get(party.id);
    const number = person ? `<i title="Person ${person.number}">${person.number}</i>` : '';
    return `<span class="who">${number}${isolated((person ?? party).name)}</span>`;
  }

  link(id: string | undefined): string {
    const row = this.sheet.rows.get(id ?? '');
    return row ? `<a href="#m${row.number}">no.&nbsp;${row.number}</a>` : 'a message that is not here';
  }

  pathOf(media: Media): string {
    return this.#media.get(media.sha256) ?? '';
  }

  /** Lines of a type that are about a row. Only its author edits or withdraws it, and only others answer. */
  about({ about, statement: { from } }: Row, type: 'edit' | 'withdraw' | 'answer'): Row[] {
    return about
      .filter(
        ({ statement }) => statement.type === type && (statement.from.id === from.id) !== (type === 'answer'),
      )
      .flatMap(({ id }) => this.sheet.rows.get(id) ?? []);
  }

  recordsOf(user: string, key: string): KeyRecord[] {
    return this.#retirements.get(user + key) ?? [];
  }

  /** Whether its key was given up by a record that does not plainly stand by it. */
  async mayBeDisowned({ id, statement: { from, to, device, key, seq } }: Line): Promise<boolean> {
    const records = this.recordsOf(from.id, key);
    if (records.length === 0) return false;
    const chain = await sha256(`${from.id}/${to.id}/${device}`);
    const unbroken = !this.sheet.people.get(from.id)?.broken;
    return !records.every(({ standsBy }) => {
      const last = standsBy.find((each) => each.chain === chain);
      return last?.id === id || (last && unbroken && seq < last.seq);
    });
  }

  /** Whether two of a user's key records follow the same one. */
  hasRivalKeys(user: string): boolean {
    const own = this.frame.keyRecords.filter((record) => record.user === user);
    return new Set(own.map(({ prev }) => prev)).size < own.length;
  }
}
