import { DISHONEST, holderOf, HONEST } from './cast.ts';
import { isIn } from './view.ts';

// Judges a verdict by what really happened. It uses nothing of the checker's or of src/rules.

/** The numbers in the first "line 2" or "lines 2, 5–9" after `lead`. */
function numbersIn(message, lead = '') {
  const [, list] = new RegExp(`${lead}[Ll]ines? (\\d+(?:(?:, |–)\\d+)*)`).exec(message);
  return list.split(', ').flatMap((run) => {
    const [first, last = first] = run.split('–').map(Number);
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
}

const isNoteOn = (note, target) =>
  note.target === target &&
  ['edit', 'withdraw', 'answer'].includes(note.type) &&
  (note.type === 'answer') !== (note.user.id === target.user.id);

/** What a verdict that is intact and trusted gets wrong, in words. */
export function untruthsIn({ verdict, lines: read }, draft, world, reader) {
  const { lines, withheld } = draft;
  const scene = {
    ...{ verdict, read, lines, world, reader, exporter: draft.exporter },
    shown: lines.filter((each) => !withheld.includes(each)),
    found: (code) => verdict.findings.filter((finding) => finding.code === code),
    named: (message, lead) => numbersIn(message, lead).map((number) => lines[number - 1]),
    at: (each) => `line ${lines.indexOf(each) + 1}`,
  };
  return [signers, words, omissions, answers, changes, receipts, accusations].flatMap((rule) => [
    ...rule(scene),
  ]);
}

/**
 * What is wrongly held against an honest export. The dishonest party may disown their own lines, and a later key that
 * signed nothing does not vouch for an earlier one while a given key goes unused.
 */
export function doubtsIn({ verdict: { integrity, trust, findings }, lines: read }, { lines }) {
  const disputed = lines.filter((_, index) => read[index].dispute);
  const waits =
    findings.some(({ code }) => code === 'key-unused') &&
    findings.some(({ code }) => code === 'key-replaced' || code === 'key-revoked');
  const isFair = disputed.length > 0 ? disputed.every(({ honest }) => !honest) : trust === 'trusted' || waits;
  return integrity === 'intact' && isFair ? [] : [`an honest proof is ${integrity} and ${trust}`];
}

/** A key vouches for its holder. If they take another's name, the reader must have been given a reason to notice. */
function* signers({ verdict, reader, found, lines }) {
  const given = reader.keys.map(({ fingerprint }) => fingerprint);
  for (const { name, fingerprint, trustedThrough } of verdict.signers.filter(({ trusted }) => trusted)) {
    const holder = holderOf(trustedThrough);
    if (!given.includes(trustedThrough)) yield `${name} is trusted through a key that was not given`;
    if (holder !== holderOf(fingerprint) && lines.some(({ key }) => key.fingerprint === fingerprint))
      yield `the key of ${holder} vouches for someone else`;
    if (name === holder || !HONEST.includes(name)) continue;
    const real = given.find((each) => holderOf(each) === name);
    const unused = !real || found('key-unused').some(({ message }) => message.includes(real.slice(0, 16)));
    if (reader.kind === 'contact' || !(unused || found('same-name').length > 0))
      yield `${holder} passes for ${name}`;
  }
  const voices = lines.filter(({ honest }) => !honest).map(({ user }) => user);
  if (voices.some((a) => voices.some((b) => a.id !== b.id && a.keys.some((key) => b.keys.includes(key)))))
    yield 'one key speaks as two users';
}

function* words({ verdict, read, lines, shown, at }) {
  for (const [index, each] of lines.entries()) {
    const { trustedThrough } = verdict.signers.find(
      ({ name, fingerprint }) => name === each.name && fingerprint === each.key.fingerprint,
    ) ?? { trustedThrough: each.key.fingerprint };
    const { content, void: noEffect } = read[index];
    if (!each.honest && !noEffect && holderOf(trustedThrough) !== DISHONEST)
      yield `${holderOf(trustedThrough)} never signed ${at(each)}`;
    if (each.honest && noEffect) yield `${at(each)} is called void`;
    const said = shown.includes(each) ? { ...each.fields, kind: each.type } : {};
    const differs = Object.keys(content ?? {}).some(
      (field) => field !== 'members' && field !== 'removed' && String(content[field]) !== String(said[field]),
    );
    if (differs || !content !== !shown.includes(each)) yield `${at(each)} is shown with other words`;
  }
}

/**
 * A forger's own note can lie behind a line that looks as if it crossed with a joining. An honest joiner's proof looks
 * the same, so there the verdict can only warn.
 */
function* omissions({ lines, shown, found, named, at }) {
  const warned = found('early').flatMap(({ message }) =>
    /may be among/.test(message) ? named(message) : [],
  );
  for (const witness of shown.filter(({ honest }) => honest))
    for (const note of witness.past) {
      const target = shown.find((each) => isNoteOn(note, each));
      if (!target || lines.includes(note)) continue;
      if (note.honest || !warned.some(({ past }) => past.has(note)))
        yield `${at(witness)} follows a missing ${note.type} of ${at(target)} by ${note.name}`;
    }
}

/**
 * An answer was not the first if it follows another, or if an honest user had another without it. Where two users
 * were sent different ones, the asker's counts.
 */
function* answers({ lines, shown, world, found, named, at }) {
  for (const { line, message } of found('answered')) {
    const answer = lines[line - 1];
    const [version] = named(message, 'version on ');
    const { type, target, name, fields, user } = answer;
    if (type !== 'answer' || target !== version || !shown.includes(answer))
      yield `${at(answer)} is no such answer`;
    if (!message.startsWith(`“${name}” ${fields.answer} `)) yield `${at(answer)} does not say: ${message}`;
    const contrary = [...world.log, ...lines].filter(
      (each) =>
        each.type === 'answer' &&
        each.target === version &&
        each.user.id === user.id &&
        each.fields.answer !== fields.answer,
    );
    const alike = lines.filter(
      (each) => each.target === version && each.user.id === user.id && each.fields.answer === fields.answer,
    );
    const witnesses = lines.filter(({ honest }) => honest);
    const hadOnly = (witness, other) =>
      witness.past.has(other) && !alike.some((each) => witness.had.has(each));
    const asker = world.people.find((each) => each !== world.bob && each.user.id === version.user.id);
    const reachedAskerFirst = (other) =>
      asker?.has.find((each) => each === answer || each === other) === answer;
    for (const other of new Set(contrary)) {
      if (reachedAskerFirst(other)) continue;
      const isEarlier = lines.includes(other) && alike.every(({ past }) => past.has(other));
      if (
        isEarlier ||
        witnesses.some((each) => hadOnly(each, other) && (shown.includes(each) || lines.includes(other)))
      )
        yield `${at(answer)} counts, though ${name} had ${other.fields.answer} before`;
    }
  }
}

function* changes({ lines, shown, found, named, at }) {
  for (const [code, type] of Object.entries({ edited: 'edit', withdrawn: 'withdraw' })) {
    const said = found(code).flatMap(({ message }) => named(message));
    for (const each of lines.filter(({ honest }) => honest)) {
      const was = lines.some((note) => note.honest && note.type === type && note.target === each);
      if (said.includes(each) ? !was : was && shown.includes(each))
        yield `${at(each)} is wrongly ${was ? 'not ' : ''}called ${code}`;
    }
  }
}

const leadsTo = (each, tip) => !!tip && (tip === each || leadsTo(each, tip.prev));
/** A joiner is sent each chain from where the roster that adds them leaves off. */
const reaches = (roster, each) => roster.links.some((tip) => leadsTo(each, tip));

/** Nobody is sent what was written under a roster without them, or between their leaving and their return. */
function* receipts({ lines, found, named, at }) {
  for (const { line, message } of found('receipt')) {
    const receipt = lines[line - 1];
    const { honest, type, had, user, past } = receipt;
    if (!honest) continue;
    const leavings = [...past].filter((each) => each.type === 'leave' && each.user.id === user.id);
    const returns = [...past].filter((each) => each.type === 'roster' && each.fields.added.includes(user.id));
    const wasAway = (each) =>
      returns.some((back) => {
        const left = leavings.filter((leaving) => back.past.has(leaving));
        return left.length > 0 && reaches(back, each) && !left.some((leaving) => leaving.past.has(each));
      });
    for (const each of named(message, 'receipt for ')) {
      const roster = each.type === 'roster' ? each : each.under;
      const addressed =
        !roster || isIn(roster, user) || each.fields.removed?.some(({ id }) => id === user.id);
      if (type !== 'receipt' || !had.has(each) || !addressed || wasAway(each))
        yield `${user.name} was never sent ${at(each)}`;
    }
  }
}

function* accusations({ lines, found, named, at }) {
  for (const code of ['forked', 'key-retired'])
    for (const { line, message } of found(code))
      if (lines[line - 1].honest) yield `an honest user is accused: ${message}`;
  for (const { line, message } of found('former-member'))
    if (lines[line - 1].honest && /was no longer/.test(message))
      yield `an honest user is accused: ${message}`;
  for (const { line, message } of found('crossed'))
    for (const other of named(message, 'having seen ')) {
      const { honest, past, had } = lines[line - 1];
      // A Server names only the furthest statement of a chain, so of two histories it may have seen more than it names.
      const seen = past.has(other) || (had?.has(other) && !/^By its links/.test(message));
      if (honest && seen) yield `line ${line} had seen ${at(other)}`;
    }
}
