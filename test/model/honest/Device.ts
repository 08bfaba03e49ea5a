import { buildBackup } from '../../../src/backup/buildBackup.ts';
import { restoreBackup } from '../../../src/backup/restoreBackup.ts';
import { readGroup, viewOf } from '../../../src/core/reading/groups.ts';
import { inspect } from '../../../src/core/reading/inspection.ts';
import { readBefore } from '../../../src/core/reading/timeline.ts';
import { readChat } from '../../../src/core/stored/chats.ts';
import { CORE } from '../../../src/core/stored/Core.ts';
import { deliver } from '../../../src/core/writing/sending.ts';
import { Server } from '../../../src/index.ts';
import { randomId } from '../../../src/crypto/bytes.ts';
import { chatId } from '../../../src/messages/chain.ts';
import { join } from '../../../src/sync/linking/joining.ts';
import { makeGrant } from '../../../src/sync/linking/makeGrant.ts';
import { listDevices, unlink } from '../../../src/sync/own/devices.ts';

const PASSPHRASE = 'passphrase';

/** One browser with one user. `to` is another's device, or a group's id. */
export class Device {
  server = new Server();
  core = this.server[CORE];

  static async create(name, key) {
    const device = new Device();
    await device.server.createUser(name, key);
    return Object.assign(device, { name, id: (await device.core.directory.rows())[0].id });
  }

  static async restored({ id, name, relay }, backups) {
    const device = Object.assign(new Device(), { id, name, relay });
    for (const backup of backups) await device.restore(backup);
    return device;
  }

  /** The grant goes by hand. test/server/linking.test.ts sends it through a relay. */
  async linked() {
    const { id, name, relay } = this;
    const device = Object.assign(new Device(), { id, name, relay });
    const grant = await makeGrant(this.core, id, 'First');
    await join(device.core, grant, { id: randomId(), name: 'Next', relay: { url: relay.url } });
    return device;
  }

  /** Says whether it knew of the other, without which it cannot. */
  async unlink(other) {
    const { id } = (await listDevices(other.core, other.id)).find(({ current }) => current);
    const knows = (await listDevices(this.core, this.id)).some((each) => each.id === id);
    if (knows) await unlink(this.core, this.id, id);
    return knows;
  }

  /** A device that has just been linked has nobody to write to. */
  async knows(others) {
    const { contacts } = await this.core.directory.row(this.id);
    return others.every(({ id }) => id === this.id || contacts[id] === 'accepted');
  }

  get party() {
    return { id: this.id, name: this.name };
  }

  chat = (to) => (typeof to === 'string' ? to : chatId(this.id, to.id));
  route = (to) => ({
    from: this.party,
    to: typeof to === 'string' ? { id: to, name: 'group', roster: null } : to.party,
  });
  post = (to, payload) => deliver(this.core, this.route(to), () => payload);
  backUp = async () => (await buildBackup(this.core, PASSPHRASE)).file;
  restore = (file) => restoreBackup(this.core, file, PASSPHRASE);
  group = async (id) => (await readGroup(this.core, await readChat(this.core.store, id))).group;
  view = (to) => viewOf(this.core, this.chat(to), this.id);
  entries = async () => inspect(this.core, await this.core.store.list('entries'));

  /** What the chat shows. */
  async items(to) {
    const [view, all] = [await this.view(to), []];
    for (let page; page?.first !== 1; all.unshift(...page.items))
      page = await readBefore(this.core, view, page?.first);
    return all;
  }

  /** What is stored of a chat and what was refused, to explain a failure by. */
  async describe(to) {
    const short = (ids) =>
      [ids ?? []]
        .flat()
        .map((id) => id.slice(0, 3))
        .join();
    const rows = (await this.entries())
      .filter(({ row }) => row.chat === this.chat(to))
      .sort((a, b) => a.position - b.position);
    const lines = rows.map(({ row, verified }) => {
      const { from, device, seq, type, to, prev, seen } = JSON.parse(row.statement);
      const flags = ['early', 'held', 'lacking', 'rival'].filter((flag) => row[flag]);
      const members = verified?.content.members?.map(({ name }) => name).join('') ?? '';
      return `  ${row.position} ${short(row.id)} ${from.name}/${short(device)}#${seq} ${type} ${members} under ${short(to.roster)} after ${short(prev)};${short(seen)} ${flags} ${row.outside ? `outside ${short(row.outside)}` : ''}`;
    });
    const refusals = (await this.core.store.list('refusals')).map(({ sender, code }) => `${sender} ${code}`);
    const waiting = (await this.core.store.keys('inbox')).map((key) => short(key.split('/').slice(3)));
    return [
      `${this.name} refused [${[...new Set(refusals)]}] and waits with [${waiting.join(' ')}]`,
      ...lines,
    ].join('\n');
  }

  words = async (to) => (await this.items(to)).flatMap(({ thread }) => thread?.content.text ?? []);
}
