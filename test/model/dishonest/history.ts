import { revoked, rosterFields, signed, succeeded, userOf } from '../../support/signing.ts';
import { DISHONEST, HONEST, KEYS } from './cast.ts';
import { hasLeft, headsOf, isIn, nextLinks, rosterIn, rostersIn } from './view.ts';

const ACTS = { text: 4, request: 4, edit: 4, withdraw: 2, answer: 6, receipt: 4, newKey: 1, newDevice: 1 };
const GROUP_ACTS = { ...ACTS, roster: 6, leave: 1 };

/**
 * What really happened: a `log` of statements, of which each person has a part. The dishonest party is sent everything,
 * and already misbehaves in the ways that the others' Servers admit.
 */
export function historyOf(dice) {
  const isGroup = dice.odds(0.7);
  const names = [DISHONEST, ...(isGroup ? HONEST : HONEST.slice(0, 1))];
  const people = names.map((name) => ({ name, user: userOf(name, KEYS[name][0]), device: 0, has: [] }));
  const [bob, alice] = people;
  const admin = isGroup ? dice.pick([bob, alice]) : undefined;
  const log = [];
  /** Retired keys of honest users that the dishonest party has got hold of, with their users. */
  const stolen = [];
  const world = { isGroup, people, bob, admin, log, stolen };

  function say(person, parts) {
    const place = isGroup ? { under: rosterIn(person.has) } : { to: (person === bob ? alice : bob).user };
    const usual = { ...place, ...nextLinks(person.has, person.user, person.device), ...parts };
    const statement = signed(person.user, person === bob && log.length > 0 ? bent(usual) : usual);
    Object.assign(statement, { honest: person !== bob, had: new Set(person.has), held: parts.held });
    log.push(statement);
    for (const each of new Set([person, bob])) each.has.push(statement);
  }

  function bent(parts) {
    const how = dice.weighted({ not: 10, fork: 2, device: 3, blind: 1, oldRoster: 3 });
    const own = parts.prev ? [parts.prev, ...parts.seen] : parts.seen;
    if (how === 'fork' && parts.prev) return { ...parts, prev: parts.prev.prev };
    if (how === 'device') return { ...parts, device: 10 + log.length, prev: undefined, seen: dice.some(own) };
    if (how === 'blind') return { ...parts, seen: dice.some(parts.seen) };
    if (how !== 'oldRoster' || !isGroup || parts.type === 'roster') return parts;
    return { ...parts, under: dice.pick(rostersIn(log).filter((each) => isIn(each, bob.user))) };
  }

  function receive(person, statement) {
    if (!statement || person.has.includes(statement)) return;
    for (const each of [...statement.links, statement.target, statement.under]) receive(person, each);
    person.has.push(statement);
  }

  const isMember = ({ has, user }) =>
    !isGroup || (!!rosterIn(has) && isIn(rosterIn(has), user) && !hasLeft(has, user));
  const ownTexts = ({ has, user }) => has.filter((each) => each.type === 'text' && each.user.id === user.id);
  const words = () => ({ text: `words ${log.length}` });
  const about = (person, type, target, fields) => target && say(person, { type, target, fields });

  const acts = {
    text: (person) => say(person, { fields: words() }),
    request: (person) => say(person, { fields: { ...words(), approval: true } }),
    edit(person) {
      const theirs = person === bob && isGroup && dice.odds(0.2) && dice.pick(ownTexts(alice));
      if (theirs) say(bob, { type: 'edit', target: theirs, fields: words(), held: true });
      else about(person, 'edit', dice.pick(ownTexts(person).slice(-2)), words());
    },
    withdraw: (person) => about(person, 'withdraw', dice.pick(ownTexts(person))),
    answer(person) {
      const asks = ({ type, fields, target, held }) =>
        !held && (type === 'edit' ? asks(target) : fields.approval);
      const open = person.has.filter((each) => asks(each) && each.user.id !== person.user.id);
      about(person, 'answer', dice.pick(open.slice(-2)), { answer: dice.pick(['approved', 'declined']) });
    },
    receipt: (person) => say(person, { type: 'receipt', fields: { status: 'read' } }),
    newDevice: (person) => person.device++,
    newKey(person) {
      const { key, keys, id } = person.user;
      const next = KEYS[person.name][keys.length];
      if (!next) return;
      const tips = headsOf(person.has).filter((each) => each.user.id === id && each.key === key);
      const affirms = dice.odds(0.25);
      person.user = succeeded(person.user, next, affirms ? [] : tips);
      for (const tip of affirms ? tips : []) about(person, 'affirm', tip);
      if (person === bob || dice.odds(0.4)) return;
      person.user = revoked(person.user, key, affirms ? [] : tips);
      stolen.push({ person, key });
    },
    leave: (person) => person !== admin && person !== bob && say(person, { type: 'leave' }),
    roster() {
      const rival = admin === bob && dice.odds(0.3);
      const under = rival ? dice.pick(rostersIn(log)) : rosterIn(admin.has);
      const left = people.filter(({ user }) => isIn(under, user) && hasLeft(admin.has, user));
      const present = people.filter((each) => isIn(under, each.user) && !left.includes(each));
      const absent = people.filter((each) => !present.includes(each));
      const out = dice.pick(present.filter((each) => each !== admin && each !== bob));
      const members =
        absent.length > 0 && dice.odds(0.8)
          ? [...present, dice.pick(absent)]
          : present.filter((each) => each !== out);
      const users = members.map(({ user }) => user);
      const fields = rosterFields(
        under,
        admin.user,
        users,
        left.map(({ user }) => user.id),
      );
      say(admin, { type: 'roster', under, fields });
    },
  };

  if (admin) {
    const founders = people.slice(0, 2 + dice.below(2)).map(({ user }) => user);
    say(admin, { type: 'roster', fields: rosterFields(undefined, admin.user, founders) });
  } else acts.request(alice);
  const length = 8 + dice.below(16);
  for (let turn = 0; log.length < length && turn < 100; turn++) {
    const person = dice.pick(people);
    // Whoever has only a part writes something that crosses with the rest.
    for (const each of dice.odds(0.75) ? log : dice.some(log, 0.2)) receive(person, each);
    if (isMember(person)) acts[dice.weighted(isGroup ? GROUP_ACTS : ACTS)](person);
  }
  return world;
}
