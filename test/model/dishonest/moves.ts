import { rosterFields, signed, succeeded, userOf } from '../../support/signing.ts';
import { forwardFields, PAGINGS, STAMPINGS } from './additions.ts';
import { FRESH, HONEST, KEYS } from './cast.ts';
import { REPACKINGS } from './packing.ts';
import { headsOf, nextLinks, rosterIn, rostersIn } from './view.ts';

const TYPES = { text: 3, edit: 2, withdraw: 1, answer: 4, receipt: 1, affirm: 1 };
const isNote = ({ type }) => ['edit', 'withdraw', 'answer'].includes(type);

/** The whole chat, as an honest member would export it. `selves` are the users that the forger can sign as. */
export function honestDraft({ log, people, bob }, stamps) {
  return {
    lines: log,
    withheld: log.filter(({ held }) => held),
    users: people.map(({ user }) => user),
    exporter: people[1].user,
    scope: 'chat',
    selves: [bob.user],
    stamps,
    stampings: [],
    repackings: [],
    moves: [],
  };
}

/** A few moves at random. Each gives what it changes in a draft, or nothing if it does not apply. */
export function forged(world, start, dice) {
  let draft = { ...start, repackings: [] };
  const apply = (name) =>
    (draft = { ...draft, ...MOVES[name](draft, dice, world), moves: [...draft.moves, name] });
  const motive = dice.pick(MOTIVES);
  // The first move is the one that the forger is after.
  apply(dice.weighted(motive));
  for (let count = dice.below(3); count > 0; count--) apply(dice.weighted({ ...ANY, ...motive }));
  // A forger who knows the checker covers the traces.
  for (const name of dice.some(['cover', 'withholdLoose'], loose(draft).length > 0 ? 0.6 : 0)) apply(name);
  if (dice.odds(0.5)) apply('dropLoose');
  if (dice.odds(0.25)) apply('stamp');
  if (!draft.selves.includes(draft.exporter) || dice.odds(0.3)) apply('export');
  return draft;
}

const ANY = { cut: 2, drop: 1, withhold: 1, move: 1, sign: 2, resign: 1 };
const MOTIVES = [
  { hide: 1 },
  { hide: 1 },
  { sign: 4, resign: 4 },
  { resign: 3, withhold: 4 },
  { invent: 4, recast: 6, records: 1 },
  { steal: 12, cut: 4 },
  { move: 4, shuffle: 2, thin: 1, cut: 3, cover: 2 },
  { repack: 2 },
  { stamp: 4, sign: 3, resign: 2 },
  { page: 1, forward: 3 },
];

const lacking = (lines) => (link) => !lines.includes(link);
/** The lines that follow something which is neither there nor before line 1. */
const loose = ({ lines }) =>
  lines.filter(({ links }) => links.filter(lacking(lines)).some(lacking(lines[0].links)));
const keeping = (lines) => (lines.length > 0 ? { lines } : {});
const inserted = (draft, at, line, withhold) => ({
  lines: draft.lines.toSpliced(at, 0, line),
  withheld: withhold ? [...draft.withheld, line] : draft.withheld,
});

/** Any statement, for a place among the lines. */
function invented(draft, dice, world, self, at, changes = {}) {
  const before = draft.lines.slice(0, at);
  const type = changes.type ?? dice.weighted({ ...TYPES, ...(world.isGroup && { roster: 3, leave: 1 }) });
  const own = before.filter(({ user }) => user.id === self.id);
  const answered = own.filter((each) => each.type === 'answer').map(({ target }) => target);
  const likely = type === 'answer' ? [...answered, ...before.filter(({ fields }) => fields.approval)] : own;
  const target = (dice.odds(0.9) && dice.pick(likely)) || dice.pick(world.log);
  const under = (dice.odds(0.7) && rosterIn(before)) || dice.pick(rostersIn([...world.log, ...before]));
  const members = [self, ...dice.some(draft.users, 0.7).filter(({ id }) => id !== self.id)];
  const fields = {
    text: () => ({ text: 'forged words', approval: true }),
    edit: () => ({ text: 'forged edit' }),
    answer: () => ({ answer: dice.pick(['approved', 'declined']) }),
    receipt: () => ({ status: 'read' }),
    roster: () => rosterFields(dice.odds(0.5) ? under : undefined, dice.pick([self, ...members]), members),
  }[type]?.();

  const device = dice.pick([0, own.at(-1)?.device ?? 0, 100 + draft.moves.length]);
  const links = nextLinks(before, self, device);
  const how = dice.weighted({ usual: 5, blind: 2, fork: 2, wild: 1 });
  if (how === 'blind') links.seen = dice.some(links.seen);
  if (how === 'fork') links.prev = dice.pick([undefined, ...own.filter((each) => each.device === device)]);
  if (how === 'wild') Object.assign(links, { prev: dice.pick(world.log), seq: 2 + dice.below(3) });
  return signed(self, {
    ...{ type, fields, ...links },
    ...(world.isGroup ? { under } : { to: otherThan(self, draft.lines[0]) }),
    ...(['edit', 'withdraw', 'answer', 'affirm'].includes(type) && { target }),
    ...(dice.odds(0.1) && { name: dice.pick(HONEST) }),
    ...changes,
  });
}

const otherThan = (self, { user, name, to }) => (user.id === self.id ? to : { id: user.id, name });

const withSelf = (draft, self) => ({ selves: [...draft.selves, self], users: [...draft.users, self] });

const MOVES = {
  cut({ lines }, dice) {
    const first = dice.odds(0.7) ? dice.below(lines.length) : 0;
    return { lines: lines.slice(first, dice.odds(0.5) ? first + 1 + dice.below(lines.length) : Infinity) };
  },
  drop: ({ lines }, dice) => keeping(lines.toSpliced(dice.below(lines.length), 1)),
  thin: ({ lines }, dice) => keeping(dice.some(lines, 0.7)),
  dropLoose(draft) {
    let { lines } = draft;
    for (let gone; (gone = loose({ lines }).filter(lacking(draft.withheld))).length > 0;)
      lines = lines.filter(lacking(gone));
    return { lines };
  },

  /** Takes an edit, withdrawal or answer out, and keeps what it is about with some of what came before and after. */
  hide({ lines, withheld }, dice) {
    const notes = lines.filter((each) => isNote(each) && lines.includes(each.target));
    const witnessed = notes.filter((each) => lines.some(({ honest, past }) => honest && past.has(each)));
    const note = dice.pick(witnessed) ?? dice.pick(notes);
    if (!note) return {};
    const at = lines.indexOf(note.target);
    const first = Math.max(
      0,
      dice.pick([at, at - 1, at - 1, at - 2, lines.indexOf(rosterIn(lines.slice(0, at)))]),
    );
    return {
      ...keeping(lines.slice(first, lines.indexOf(note) + 2 + dice.below(6)).filter(lacking([note]))),
      withheld: [...withheld, ...lines.slice(first, dice.odds(0.7) ? at : first)],
    };
  },

  withhold({ lines, withheld }, dice) {
    const notes = lines.filter(isNote);
    return { withheld: [...withheld, ...dice.some(dice.odds(0.6) ? notes : lines, 0.4)] };
  },
  withholdLoose: (draft) => ({ withheld: [...draft.withheld, ...loose(draft)] }),

  /** Moves a line as far as its links allow. */
  move({ lines }, dice) {
    const line = dice.pick(lines);
    const rest = lines.filter(lacking([line]));
    const first = rest.findLastIndex((each) => line.links.includes(each)) + 1;
    const last = rest.findIndex(({ links }) => links.includes(line));
    return { lines: rest.toSpliced(dice.pick([first, last < 0 ? rest.length : last]), 0, line) };
  },
  shuffle({ lines }, dice) {
    const at = dice.below(lines.length);
    return {
      lines: lines.toSpliced(at, dice.pick([0, 1, 1])).toSpliced(dice.below(lines.length), 0, lines[at]),
    };
  },

  sign(draft, dice, world) {
    const at = dice.odds(0.5) ? draft.lines.length : 1 + dice.below(draft.lines.length);
    return inserted(draft, at, invented(draft, dice, world, dice.pick(draft.selves), at), dice.odds(0.25));
  },

  /** Signs one of their own lines again, with the other answer or other words, beside it or in its place. */
  resign(draft, dice, world) {
    const own = draft.lines.filter(({ user }) => user.id === world.bob.user.id);
    const old = dice.pick([...own, ...own.filter(isNote), ...own.filter(({ type }) => type === 'answer')]);
    if (!old) return {};
    const { type, target, under, device, prev, seen, fields } = old;
    const other = { answer: fields.answer === 'approved' ? 'declined' : 'approved', text: 'other words' };
    const links = dice.pick([
      { device, prev, seen },
      { device: 100 + draft.moves.length, seen: old.links },
      nextLinks(draft.lines, old.user, device),
    ]);
    const to = world.isGroup ? undefined : old.to;
    const line = signed(world.bob.user, {
      type,
      target,
      under,
      to,
      ...links,
      fields: { ...fields, ...other },
    });
    const at = draft.lines.indexOf(old);
    if (links.seen.includes(old) || links.prev?.past.has(old) || links.prev === old || dice.odds(0.2))
      return { lines: [...draft.lines, line], withheld: [...draft.withheld, ...dice.some([old])] };
    return { lines: draft.lines.toSpliced(at, dice.below(2), line) };
  },

  /** A new line 1, which claims that what is missing came before it. */
  cover(draft, dice, world) {
    const missing = [...new Set(draft.lines.flatMap(({ links }) => links))].filter(lacking(draft.lines));
    const seen = dice.pick([missing, missing, draft.lines[0].links, dice.some(missing), []]);
    const type = world.isGroup && dice.odds(0.8) ? 'roster' : 'text';
    const changes = { type, seen, prev: undefined, seq: 1, device: 200 + draft.moves.length };
    return inserted(draft, 0, invented(draft, dice, world, dice.pick(draft.selves), 0, changes));
  },

  /** A user with any name, whose history of keys runs through any that the forger holds. */
  invent(draft, dice, { bob, stolen }) {
    const held = [...bob.user.keys, ...stolen.map(({ key }) => key)];
    const [first, next] = dice.pick([
      [dice.pick(FRESH), dice.pick(held)],
      [dice.pick(FRESH), bob.user.key],
      [dice.pick(held), dice.pick(FRESH)],
      [dice.pick([...held, ...FRESH])],
    ]);
    const user = userOf(dice.pick(HONEST), first);
    const self = next ? succeeded(user, next) : user;
    if (draft.users.every(({ id }) => id !== self.id)) return withSelf(draft, self);
    // Whose id it is stays in the proof, with or without the records that say what became of the key.
    const others = draft.users.filter(({ id }) => id !== self.id);
    return {
      selves: [...draft.selves, self],
      users: dice.pick([
        [...others, self],
        [self, ...draft.users],
        [...draft.users, self],
      ]),
    };
  },

  /** Writes the whole conversation anew, with the forger in every part. */
  recast(start, dice, world) {
    const draft = start.selves.length > 1 ? start : { ...start, ...MOVES.invent(start, dice, world) };
    const [bob, double] = [draft.selves[0], draft.selves.at(-1)];
    const copies = new Map();
    const copy = (each) => copies.get(each);
    const parts = draft.lines.filter(({ type }) => !['roster', 'leave', 'affirm'].includes(type));
    for (const { user, type, fields, target } of dice.some(parts, 0.8).slice(0, 6)) {
      const [self, other] = user.id === bob.id ? [bob, double] : [double, bob];
      if (target && !copy(target)) continue;
      const place = world.isGroup ? { under: rosterIn(world.log) } : { to: other };
      const links = nextLinks([...copies.values()], self, 0);
      const original = parts.find((each) => each.fields === fields);
      copies.set(original, signed(self, { type, fields, target: copy(target), ...place, ...links }));
    }
    return { selves: draft.selves, users: draft.users, ...keeping([...copies.values()]) };
  },

  /** Signs as an honest user with a key that they have revoked, at a place in their chain that its record covers. */
  steal(draft, dice, world) {
    const { person, key } = dice.pick(world.stolen) ?? {};
    if (!person) return {};
    const self = { ...person.user, key };
    const tip = dice.pick(headsOf(world.log.filter((each) => each.key === key)));
    const at = dice.pick([draft.lines.length, draft.lines.indexOf(tip) + 1, dice.below(draft.lines.length)]);
    const last = draft.lines.findLast((each) => each.key === key && !each.honest);
    const place = dice.pick([
      {},
      { prev: undefined, seq: 1 },
      { prev: tip?.prev, seq: tip?.seq ?? 1 },
      last ? { prev: last, seq: last.seq + 1 } : { prev: dice.pick(draft.lines), seq: 2 },
    ]);
    const line = invented(draft, dice, world, self, at, { device: tip?.device ?? 0, ...place });
    return { ...inserted(draft, at, line, dice.odds(0.3)), selves: [...draft.selves, self] };
  },

  /** Leaves someone's newest key records out, or adds a succession of the forger's own. */
  records({ users, selves }, dice, { bob }) {
    const user = dice.pick(users);
    const spare = KEYS[bob.name].concat(FRESH).filter(lacking(user.keys));
    const changed = selves.includes(user)
      ? succeeded(user, dice.pick(spare))
      : { ...user, records: user.records.slice(0, dice.below(user.records.length)) };
    const swap = (each) => (each === user ? changed : each);
    return { users: users.map(swap), selves: selves.map(swap) };
  },

  export: ({ selves, lines }, dice) => ({
    exporter: dice.pick([selves[0], ...selves]),
    scope: dice.odds(lines[0].links.length > 0 ? 0.05 : 0.5) ? 'chat' : 'range',
  }),
  stamp: ({ stampings }, dice) => ({
    stampings: [...stampings.slice(-1), dice.pick(Object.keys(STAMPINGS))],
  }),
  page: (_, dice) => ({ paging: dice.pick(Object.keys(PAGINGS)) }),
  forward(draft, dice, world) {
    const [at, changes] = [draft.lines.length, { type: 'text', fields: forwardFields(world, dice) }];
    return inserted(draft, at, invented(draft, dice, world, draft.selves[0], at, changes));
  },
  repack: ({ repackings }, dice) => ({ repackings: [...repackings, dice.pick(Object.keys(REPACKINGS))] }),
};
