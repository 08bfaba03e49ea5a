import { describe, expect, test } from 'vitest';
import { isFault } from '../../src/proof/Report.ts';
import { entry, rawZip, unixMode } from '../support/rawZip.ts';
import { check, withContacts, withKeys } from '../support/reader.ts';
import { keyOf, proofFiles, revoked, rosterFields, signed, succeeded, userOf } from '../support/signing.ts';

// Bob is the forger. Everything here is really signed, and he signs a fresh manifest for it.

const [A0, A1, A2, B0, B1, B2, C0, D0, FRESH, SPARE] = await Promise.all(
  ['a0', 'a1', 'a2', 'b0', 'b1', 'b2', 'c0', 'd0', 'fresh', 'spare'].map(keyOf),
);
const [alice, bob, carol, dave] = Object.entries({ alice: A0, bob: B0, carol: C0, dave: D0 }).map((each) =>
  userOf(...each),
);

const zipOf = (lines, { extra = [], ...more } = {}) => {
  const files = proofFiles({ lines, users: [], exporter: bob, ...more });
  return rawZip([...Object.entries(files).map((file) => entry(...file)), ...extra]);
};

async function verdictOn(lines, { reader = withKeys([A0, B0, C0, D0]), ...more } = {}) {
  const { verdict } = await check(zipOf(lines, more), await reader);
  const found = (code) => verdict.findings.filter((finding) => finding.code === code);
  return {
    ...verdict,
    outcome: `${verdict.integrity}, ${verdict.trust}`,
    faults: verdict.findings.filter(isFault).map(({ code }) => code),
    says: (code) => found(code).map(({ message }) => message),
    linesOf: (code) => found(code).map(({ line }) => line),
    through: verdict.signers.map(({ name, trustedThrough }) => [name, trustedThrough]),
  };
}

const BELIEVED = 'intact, trusted';
const containing = (words) => [expect.stringContaining(words)];
const text = (user, parts) => signed(user, { fields: { text: 'words' }, ...parts });
const request = (user, parts) => signed(user, { fields: { text: 'agreed?', approval: true }, ...parts });
const edit = (user, target, parts) => text(user, { type: 'edit', target, ...parts });
const answer = (word, target, parts) =>
  signed(bob, { type: 'answer', fields: { answer: word }, target, ...parts });
const receipt = (user, parts) => signed(user, { type: 'receipt', fields: { status: 'read' }, ...parts });
const roster = (admin, under, users, { left, ...parts } = {}) =>
  signed(admin, { type: 'roster', under, fields: rosterFields(under, admin, users, left), ...parts });

const founding = roster(alice, undefined, [alice, bob, carol]);
const inGroup = { under: founding };
/** A roster that no Server would take from Bob, as a line 1 that looks like someone's joining. */
const cover = (seen) => roster(bob, founding, [alice, bob, carol, dave], { device: 9, seen });

describe('an invented party', () => {
  function bothSides(double, writer = bob) {
    const first = text(double, { to: writer });
    return [first, text(writer, { to: double, seen: [first] })];
  }
  const double = succeeded(userOf('alice', FRESH), B0);

  test.each([
    ['ends in the forger’s key', double],
    ['passes through it', succeeded(double, SPARE)],
  ])('whose history %s is a fault', async (_, user) => {
    const lines = bothSides({ ...user, key: FRESH });
    const verdict = await verdictOn(lines, { users: [user], reader: withKeys([A0, B0]) });
    expect([verdict.outcome, verdict.faults]).toEqual(['modified, rejected', ['key-shared']]);
    expect(verdict.through).toEqual([
      ['alice', undefined],
      ['bob', B0.fingerprint],
    ]);
    expect(verdict.says('key-unused')).toEqual(containing(A0.fingerprint.slice(0, 16)));
  });

  test('is not trusted when a third key exports', async () => {
    const lines = [text(double, inGroup), text(bob, inGroup)];
    const verdict = await verdictOn(lines, { users: [double], exporter: userOf('dave', SPARE) });
    expect([verdict.outcome, verdict.says('key-shared').length]).toEqual(['intact, rejected', 1]);
  });

  test('who only points at the forger’s key is not trusted while a given key goes unused', async () => {
    const line = text(userOf('alice', FRESH), inGroup);
    const user = succeeded(line.user, B0, [line]);
    const verdict = await verdictOn([line], { users: [user], exporter: user, reader: withKeys([A0, B0]) });
    expect([verdict.outcome, verdict.through[0]]).toEqual(['intact, unknown', ['alice', undefined]]);
  });

  test('who signs with the forger’s key shows that key, and the real one is reported as unused', async () => {
    const user = userOf('alice', B0);
    const verdict = await verdictOn([text(user, inGroup)], { exporter: user, reader: withKeys([A0, B0]) });
    expect(verdict.through).toEqual([['alice', B0.fingerprint]]);
    expect(verdict.says('key-unused')).toEqual(containing(A0.fingerprint.slice(0, 16)));
  });

  test('cannot lead to a key that did not sign the succession', async () => {
    const user = succeeded(userOf('alice', FRESH), { ...A0, sign: FRESH.sign });
    const verdict = await verdictOn(bothSides({ ...user, key: FRESH }), { users: [user] });
    expect(verdict.faults).toContain('bad-key-record');
  });

  test('is not taken for an honest change of key, where either key vouches for both', async () => {
    const first = text(alice, { to: bob });
    const later = succeeded(alice, A1, [first]);
    for (const key of [A0, A1]) {
      const lines = [first, text(later, { to: bob, prev: first })];
      const verdict = await verdictOn(lines, { users: [later], reader: withKeys([key, B0]) });
      expect([verdict.outcome, verdict.says('key-unused')]).toEqual([BELIEVED, []]);
      expect(verdict.through.map(([, through]) => through)).toEqual(
        [key, key, B0].map((each) => each.fingerprint),
      );
    }
  });
});

describe('another’s name', () => {
  const changed = succeeded(succeeded(bob, B1), B2);

  test('on a contact’s key is not trusted', async () => {
    const user = userOf('alice', B0);
    const reader = withContacts([alice, bob], [A0, B0]);
    const verdict = await verdictOn([text(user, inGroup)], { exporter: user, reader });
    expect([verdict.outcome, verdict.says('other-name')]).toEqual([
      'intact, unknown',
      containing('contact “bob”'),
    ]);
  });

  test('is not trusted on a contact’s earlier key either', async () => {
    const user = { ...changed, name: 'alice' };
    const reader = withContacts([alice, changed], [A0, B0]);
    const verdict = await verdictOn([text(user, inGroup)], { users: [user], exporter: user, reader });
    expect([verdict.outcome, verdict.says('other-name')]).toEqual([
      'intact, unknown',
      containing('contact “bob”'),
    ]);
  });

  test('is not trusted on a new user who begins with a key that a contact gave up', async () => {
    const user = userOf('alice', B1);
    const reader = withContacts([alice, changed], [A0, B1]);
    expect((await verdictOn([text(user, inGroup)], { exporter: user, reader })).outcome).toBe(
      'intact, unknown',
    );
  });

  test('on a withheld line is pointed out', async () => {
    const asked = request(carol, inGroup);
    const real = text(alice, { ...inGroup, seen: [asked] });
    const forged = answer('approved', asked, { ...inGroup, seen: [asked, real], name: 'alice' });
    const verdict = await verdictOn([asked, real, forged], { withheld: [forged] });
    expect(verdict.says('same-name')).toHaveLength(1);
  });

  test('is pointed out where its owner only stands in the roster', async () => {
    const user = userOf('carol', B0);
    const verdict = await verdictOn([founding, text(user, { ...inGroup, seen: [founding] })], {
      exporter: user,
    });
    expect(verdict.says('same-name')).toHaveLength(1);
  });
});

test.each([
  ['a second file of bodies', 'bodies.jsonl', { attributes: 0x10 }],
  ['a page', 'page.html', { attributes: 0x10 }],
  ['a page, by its Unix mode', 'page.html', unixMode(0o040755)],
])('an archive is not intact with %s marked as a directory', async (_, name, marks) => {
  const outcome = (extra) =>
    verdictOn([text(alice, { to: bob })], { extra }).then(
      ({ integrity }) => integrity,
      ({ code }) => code,
    );
  expect(await outcome([])).toBe('intact');
  expect(await outcome([entry(name, 'other words', marks)])).toMatch(/^(modified|unreadable-file)$/);
});

describe.each(['edit', 'withdraw', 'answer'])('a dropped %s', (type) => {
  const asked = request(alice, { ...inGroup, prev: founding });
  const fields = { edit: { text: 'other words' }, answer: { answer: 'declined' } }[type];
  const [author, links] = type === 'answer' ? [bob, { seen: [asked] }] : [alice, { prev: asked }];
  const note = signed(author, { ...inGroup, type, target: asked, fields, ...links });
  const witness = (...seen) => text(carol, { ...inGroup, seen });

  test('cannot be put before a line 1 of the forger’s own', async () => {
    const second = text(bob, { ...inGroup, device: 1, seen: [founding, note] });
    const lines = [cover([founding, note]), second, asked, witness(note, second)];
    const verdict = await verdictOn(lines, { withheld: [second] });
    expect([verdict.integrity, verdict.linesOf('removed')]).toEqual(['incomplete', [3]]);
  });

  test('cannot hide behind its signer’s next line, passed off as one that crossed with a joining', async () => {
    const next = text(author, { ...inGroup, prev: note });
    for (const middle of [
      [asked, next],
      [next, asked],
    ]) {
      const lines = [cover([founding]), ...middle, witness(asked, next)];
      expect((await verdictOn(lines, { withheld: [next] })).integrity).toBe('incomplete');
    }
  });

  test('cannot hide behind a withheld line that had seen it', async () => {
    const reply = witness(asked, note);
    const lines = [cover([founding]), asked, reply, text(carol, { ...inGroup, prev: reply, seen: [asked] })];
    expect((await verdictOn(lines, { withheld: [reply] })).integrity).toBe('incomplete');
  });
});

describe('behind a real joining', () => {
  const first = roster(bob, undefined, [alice, bob, carol]);
  const joining = roster(bob, first, [alice, bob, carol, dave], { prev: first });
  const said = text(alice, { under: joining, seen: [joining] });

  // The admin moves the group to a rival roster and back, so that Alice's lines seem to be under an older one.
  test.each(['after', 'before'])(
    'an edit cannot hide under a rival roster, %s what it is about',
    async (place) => {
      const rival = roster(bob, first, [alice, bob, carol], { device: 1, seen: [first] });
      const changed = edit(alice, said, { under: rival, prev: said, seen: [rival] });
      const next = text(alice, { under: rival, prev: changed, seen: [rival] });
      const back = roster(bob, joining, [alice, bob, carol, dave], { prev: joining });
      const witness = text(carol, { under: back, seen: [back, next] });
      const lines = [joining, ...(place === 'after' ? [said, next] : [next, said]), back, witness];
      expect((await verdictOn(lines, { withheld: [next] })).integrity).toBe('incomplete');
    },
  );

  test('the forger’s own edit can hide on another device, and the verdict warns of that', async () => {
    const own = text(bob, { under: joining, prev: joining });
    const changed = edit(bob, own, { under: joining, device: 1 });
    const next = text(bob, { under: first, device: 1, prev: changed });
    const lines = [joining, own, next, text(alice, { under: joining, seen: [own, next] })];
    const verdict = await verdictOn(lines, { withheld: [next] });
    expect(verdict.says('early')).toEqual(containing('an edit, withdrawal or answer may be among'));
  });

  test('a line that really crossed with it is intact', async () => {
    const crossed = text(carol, { under: first, seen: [text(alice, { under: first })] });
    const lines = [joining, said, crossed, text(dave, { under: joining, seen: [joining, said, crossed] })];
    const verdict = await verdictOn(lines, { withheld: [crossed], exporter: dave });
    expect([verdict.outcome, verdict.linesOf('early')]).toEqual([BELIEVED, [3]]);
  });
});

describe('a second answer', () => {
  const asked = request(alice, { to: bob });
  const direct = { to: alice, seen: [asked] };
  const first = answer('approved', asked, direct);
  const thanks = text(alice, { to: bob, prev: asked, seen: [first] });

  test('does not count where the first is withheld', async () => {
    const second = answer('declined', asked, { ...direct, prev: first });
    const verdict = await verdictOn([asked, first, second], { withheld: [first] });
    expect(verdict.says('answered')).toEqual([]);
    expect(verdict.says('answer-unknown')).toEqual(containing('is withheld (line 2)'));
    expect(verdict.linesOf('answered-twice')).toEqual([3]);
  });

  test('from another device does not count by standing first', async () => {
    const second = answer('declined', asked, { ...direct, device: 1 });
    const settled = await verdictOn([asked, second, first, thanks]);
    expect([settled.says('answered'), settled.linesOf('answered-twice')]).toEqual([
      containing('approved'),
      [2],
    ]);
    const open = await verdictOn([asked, second, first]);
    expect([open.says('answered'), open.says('answer-unknown')]).toEqual([[], containing('They differ')]);
  });

  test('in the first one’s place is a fork, and without the first the reply is incomplete', async () => {
    const second = answer('declined', asked, direct);
    expect((await verdictOn([asked, second, first, thanks])).faults).toEqual(['forked']);
    expect((await verdictOn([asked, second, thanks])).faults).toEqual(['removed']);
  });

  test('does not become the first by a low number in a chain that the first had seen', async () => {
    const one = text(bob, { ...inGroup, device: 1 });
    const three = text(bob, { ...inGroup, device: 1, prev: text(bob, { ...inGroup, device: 1, prev: one }) });
    const four = text(bob, { ...inGroup, device: 1, prev: three });
    const asked = request(alice, { ...inGroup, seen: [four] });
    const first = answer('approved', asked, { ...inGroup, seen: [asked, four] });
    const thanks = text(alice, { ...inGroup, prev: asked, seen: [first, four] });
    const filler = text(bob, { ...inGroup, device: 1, prev: asked, seq: 2 });
    const second = answer('declined', asked, { ...inGroup, device: 1, prev: filler });
    const verdict = await verdictOn([four, asked, first, thanks, filler, second], { withheld: [filler] });
    expect(verdict.says('answered')).toEqual(containing('approved'));
  });
});

describe('a thief with a revoked key', () => {
  const chain = [text(alice, inGroup)];
  while (chain.length < 5) chain.push(text(alice, { ...inGroup, prev: chain.at(-1) }));
  const [one] = chain;
  const tip = chain.at(-1);
  const owner = revoked(succeeded(alice, A1, [tip]), A0, [tip]);
  const outcomeOf = async (lines, more) =>
    (await verdictOn(lines, { users: [owner], reader: withKeys([A1, B0]), ...more })).outcome;
  const stolen = (parts) => text(alice, { ...inGroup, ...parts });

  test('takes nothing from what its owner stands by', async () => {
    expect(await outcomeOf(chain.slice(2))).toBe(BELIEVED);
  });

  test('is disputed after the last statement, and on a fork', async () => {
    expect(await outcomeOf([tip, stolen({ prev: tip })])).toBe('intact, rejected');
    const verdict = await verdictOn([...chain, stolen({ prev: one })], { users: [owner] });
    expect([verdict.outcome, verdict.linesOf('key-retired')]).toEqual(['intact, rejected', [6]]);
  });

  test('is not trusted on a fork whose other side is left out', async () => {
    expect(await outcomeOf([one, stolen({ prev: one })])).toBe('intact, unknown');
  });

  test('is not trusted on a fork that a void line hides', async () => {
    const filler = stolen({ prev: tip, seq: 2 });
    expect(await outcomeOf([tip, filler, stolen({ prev: filler })], { withheld: [filler] })).toBe(
      'intact, unknown',
    );
  });

  test('is not trusted beside a last statement that is passed off as early', async () => {
    const start = cover([]);
    const forged = stolen({ under: start, seen: [start] });
    expect(await outcomeOf([start, tip, forged], { withheld: [tip] })).not.toBe(BELIEVED);
  });

  test('cannot leave the revocation out, or go on to a key of their own, before a contact', async () => {
    const reader = withContacts([owner, bob], [A0, B0]);
    expect(await outcomeOf([stolen({ device: 1 })], { users: [], reader })).toBe('intact, rejected');
    const rival = succeeded(alice, FRESH);
    expect(await outcomeOf([text(rival, inGroup)], { users: [rival], reader })).toBe('intact, rejected');
  });

  describe('and an affirmation', () => {
    const forged = stolen({ device: 1 });
    const affirm = (user, parts) =>
      signed(user, { ...inGroup, type: 'affirm', target: forged, seen: [forged], ...parts });

    test('needs the owner’s later key', async () => {
      expect(await outcomeOf([forged, affirm(owner, { device: 2 })])).toBe(BELIEVED);
      expect(await outcomeOf([forged, affirm(alice, { device: 2 })])).toBe('intact, rejected');
      const bobs = affirm(bob);
      expect(await outcomeOf([forged, bobs], { withheld: [bobs] })).toBe('intact, rejected');
    });

    test('gains nothing by a void one under a second stolen key', async () => {
      const last = text(owner, { ...inGroup, device: 2, prev: one, seq: 5 });
      const twice = revoked(succeeded(owner, A2, [last]), A1, [last]);
      const line = affirm(owner, { device: 2, prev: forged, seen: [] });
      const more = { users: [twice], withheld: [line], reader: withKeys([A2, B0]) };
      expect(await outcomeOf([forged, line], more)).toBe('intact, unknown');
    });
  });
});

describe('a finding about an honest user', () => {
  test('does not make two histories of one with a gap in it', async () => {
    const chain = [text(alice, inGroup)];
    while (chain.length < 4) chain.push(text(alice, { ...inGroup, prev: chain.at(-1) }));
    const withheld = [chain[2], chain[3], chain[0]];
    const verdict = await verdictOn([cover([]), ...withheld], { withheld });
    expect([verdict.linesOf('early'), verdict.says('forked')]).toEqual([[2], []]);
  });

  test('does not say that they had not seen what a void line led them to', async () => {
    const said = text(alice, { ...inGroup, prev: founding });
    const none = edit(bob, said, { ...inGroup, seen: [said] });
    const lines = [founding, said, none, text(carol, { ...inGroup, seen: [none] })];
    const verdict = await verdictOn(lines, { withheld: [none] });
    expect([verdict.linesOf('void'), verdict.says('crossed')]).toEqual([[3], []]);
  });

  test('says that they were out of the group only if they had seen so', async () => {
    const first = roster(bob, undefined, [alice, bob]);
    const removal = roster(bob, first, [bob], { prev: first });
    const remarkAfter = async (seen) =>
      (await verdictOn([first, removal, text(alice, { under: first, seen: [seen] })])).says('former-member');
    expect(await remarkAfter(first)).toEqual(containing('Nothing shows that line 3 was written after that'));
    expect(await remarkAfter(removal)).toEqual(containing('was no longer in the group'));
  });

  test('does not stretch their receipt over the time that they were away', async () => {
    const before = text(bob, { ...inGroup, seen: [founding] });
    const leaving = signed(carol, { ...inGroup, type: 'leave', seen: [founding, before] });
    const away = text(bob, { ...inGroup, prev: before, seen: [founding, leaving] });
    const back = roster(alice, founding, [alice, bob, carol], {
      left: [carol.id],
      prev: founding,
      seen: [leaving, away],
    });
    const since = text(bob, { under: back, prev: away, seen: [back, leaving] });
    const read = receipt(carol, { under: back, prev: leaving, seen: [back, since] });
    const verdict = await verdictOn([founding, before, leaving, away, back, since, read]);
    expect(verdict.says('receipt')).toEqual(['“carol” signed a receipt for lines 2, 5–6.']);
  });

  test('does not stretch their receipt over the roster that noted their leaving', async () => {
    const first = roster(bob, undefined, [alice, bob]);
    const leaving = signed(alice, { under: first, type: 'leave', seen: [first] });
    const noted = roster(bob, first, [bob], { left: [alice.id], prev: first, seen: [leaving] });
    const back = roster(bob, noted, [alice, bob], { device: 1 });
    const since = text(bob, { under: back, prev: noted, seen: [back] });
    const read = receipt(alice, { under: back, prev: leaving, seen: [back, since] });
    const verdict = await verdictOn([first, leaving, noted, back, since, read]);
    expect(verdict.says('receipt')).toEqual(['“alice” signed a receipt for line 5.']);
  });
});
