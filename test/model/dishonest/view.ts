// What someone can tell from a list of statements that they have, in the order in which those came.

export const isIn = (roster, user) => roster.fields.members.some(({ id }) => id === user.id);

/** The furthest statement of each chain. Of two that are as far, the first to come. */
export function headsOf(statements) {
  const heads = new Map();
  for (const each of statements)
    if (!each.held && each.seq > (heads.get(each.chain)?.seq ?? 0)) heads.set(each.chain, each);
  return [...heads.values()];
}

/** The links of a user's next statement on a device. */
export function nextLinks(statements, user, device) {
  const heads = headsOf(statements);
  const prev = heads.find((each) => each.user.id === user.id && each.device === device);
  return { device, prev, seen: heads.filter((each) => each !== prev) };
}

export const rostersIn = (statements) => statements.filter(({ type, held }) => type === 'roster' && !held);

/** Nobody hands a group over here, so the newest roster is in force. */
export const rosterIn = (statements) =>
  rostersIn(statements)
    .toSorted((a, b) => a.time.localeCompare(b.time))
    .at(-1);

const lineageOf = (roster) => (roster ? [roster, ...lineageOf(roster.under)] : []);

export function hasLeft(statements, user) {
  const joinings = lineageOf(rosterIn(statements)).filter(({ fields }) => fields.added.includes(user.id));
  return statements.some(
    (each) =>
      each.type === 'leave' &&
      each.user.id === user.id &&
      joinings.every((joining) => lineageOf(each.under).includes(joining)),
  );
}
