import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { CORE } from '../../src/core/stored/Core.ts';
import { Server } from '../../src/index.ts';
import { makeInvite } from '../../src/sync/inviteLink.ts';
import { acceptInvite, fetchCard } from '../../src/sync/invites.ts';
import { startSync } from '../../src/sync/startSync.ts';
import { tcpProxy } from '../support/tcpProxy.ts';
import { keysOf } from '../support/world.ts';

/** Longer than a sender leaves unconfirmed mail alone before it asks about it. */
const QUIET_SECONDS = 10;
/** The most that a ping each way and their answers upload. */
const HEARTBEAT_BYTES = 40;

/** Gives the first answer that is truthy. The test's own time limit is the only one. */
export async function until(read, intervalMs = 100) {
  for (;;) {
    const answer = await read();
    if (answer) return answer;
    await sleep(intervalMs);
  }
}

/** Someone on a device of their own, with a line of their own to each relay. */
export async function member(name, home, relays = [home]) {
  const server = new Server();
  const core = server[CORE];
  const user = await server.createUser(name, await keysOf(name));
  const ports = relays.map(({ url }) => new URL(url).port);
  const lines = await Promise.all(ports.map((port) => tcpProxy(Number(port))));
  const relay = { url: home.url };
  let state;

  // Only the socket is diverted, so that every card names a relay by the same address.
  function openSocket(address) {
    const url = new URL(address);
    url.port = lines[ports.indexOf(url.port)].port;
    return new WebSocket(url);
  }

  const sync = startSync(core, {
    defaultRelay: relay,
    openSocket,
    onStatus: (_, status) => (state = status?.state),
  });
  onTestFinished(sync.stop);
  await until(() => state === 'connected', 20);
  return {
    ...{ id: user.id, user, core, lines, sync },
    invite: () => makeInvite(core, user.id, relay),
    accept: async (invite) => acceptInvite(core, user.id, invite, await fetchCard(invite, openSocket), relay),
  };
}

/** Members who are spread evenly over the relays. Each knows only the first. */
export async function acquaintances(count, relays) {
  const members = [await member('member 0', relays[0], relays)];
  const invite = await members[0].invite();
  while (members.length < count) {
    const guest = await member(`member ${members.length}`, relays[members.length % relays.length], relays);
    await guest.accept(invite);
    members.push(guest);
  }
  await until(async () => {
    const { contacts } = await members[0].core.directory.row(members[0].id);
    return members.slice(1).every(({ id }) => contacts[id] === 'accepted');
  });
  return members;
}

/** A group in which traffic has died down. Its first member is the admin, and each has it as `chat`. */
export async function settledGroup(count, relays) {
  const members = await acquaintances(count, relays);
  const [admin, ...others] = members;
  const { id } = await admin.user.createGroup(
    'Group',
    others.map((each) => each.id),
  );
  for (const each of members) each.chat = await until(() => each.user.chat(id).catch(() => undefined));
  await quiet(members);
  return members;
}

/** Resolves once nobody has had work to do, or has uploaded more than a heartbeat, for some seconds on end. */
export async function quiet(members) {
  const lines = members.flatMap((each) => each.lines);
  for (let seconds = 0; seconds < QUIET_SECONDS;) {
    const before = lines.map(({ up }) => up.bytes);
    await sleep(1000);
    await Promise.all(members.map(({ sync }) => sync.atRest()));
    seconds = lines.some(({ up }, index) => up.bytes - before[index] > HEARTBEAT_BYTES) ? 0 : seconds + 1;
  }
}

/** Gives the way to read what some lines have carried since now. */
export function meter(lines) {
  const sum = (read) => lines.reduce((total, line) => total + read(line), 0);
  const read = () => ({
    up: sum(({ up }) => up.bytes),
    down: sum(({ down }) => down.bytes),
    connections: sum(({ connections }) => connections),
  });
  const start = read();
  return () => Object.fromEntries(Object.entries(read()).map(([name, now]) => [name, now - start[name]]));
}
