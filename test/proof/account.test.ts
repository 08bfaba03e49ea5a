import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { verdictText, VOICE } from '../../src/cli/verdictText.ts';
import { together } from '../../src/documents/knowledge.ts';
import { trustIn } from '../../src/proof/trustedKeys.ts';
import { checkEvidence } from '../../src/server/checking/evidence.ts';
import { forged } from '../support/forger.ts';
import { pack, unpack } from '../support/proofs.ts';
import { keyOf, proofFiles, signed, userOf } from '../support/signing.ts';

const fixture = (name) => readFileSync(`test/fixtures/proof2/${name}`);
const [alice, bob] = [userOf('alice', await keyOf('alice')), userOf('bob', await keyOf('bob'))];

/** What the command prints before the keys and line numbers. */
async function told(zip, ...trust) {
  const given = { ...together(...(await Promise.all(trust.map(trustIn)))), at: new Date() };
  return verdictText(await checkEvidence(new Blob([zip]), { given }, VOICE))
    .join('\n')
    .split('\nintegrity: ')[0];
}

async function deal(words, answerer = bob) {
  const request = signed(alice, { to: answerer, fields: { text: words, approval: true } });
  const answer = signed(answerer, {
    to: alice,
    type: 'answer',
    target: request,
    seen: [request],
    fields: { answer: 'declined' },
  });
  return pack(proofFiles({ lines: [request, answer], users: [alice, answerer], exporter: alice }));
}

test('it begins with who approved what, by when, and why to believe it', async () => {
  const keys = Object.keys(await unpack(fixture('range.zip'))).flatMap(
    (path) => /^keys\/(\w+)/.exec(path)?.[1] ?? [],
  );
  expect(await told(fixture('range.zip'), ...keys, fixture('witness.pem'))).toMatchInlineSnapshot(`
    "Intact, and signed by keys that you trust

    This is part of a conversation between “Alice” and “Bob”, with 4 messages.

    “Alice” asked “Bob” to approve this:
      | Forty loaves every Friday,
      | at 2.10 each, until the end of March.
    “Bob” approved it. By their own clock, that was 2026-01-01 00:00:04 UTC. It was witnessed by “relay.example.org” no later than 2026-01-01 00:00:06 UTC.

    All of it was witnessed by “relay.example.org” no later than 2026-01-01 00:00:10 UTC.

    You have reason to believe who “Alice” and “Bob” are: you trust their keys.

    The content of 1 message is withheld or erased.
    What was said before the first message here is not in it.
    More may have been said after the last message. No proof can rule that out.
    To read the conversation, open conversation.html in the proof. That page was checked too.
    "
  `);
});

test('without trust it lends no name and no time, and gives the next step', async () => {
  const text = await told(fixture('range.zip'));
  expect(text).toContain('Someone who signs as “Bob” approved it.');
  expect(text).toContain('Ask each for their fingerprint, and give it with --trust');
  expect(text).toContain('does not count until you trust that witness');
  expect(text).not.toContain('witnessed by');
});

test('an answer that is withheld, disowned, second or to an older wording never reads as a plain approval', async () => {
  const text = (await told(fixture('group.zip'))).replaceAll('Someone who signs as ', '');
  expect(text).toMatch(/“Carol <b>” declined it\..* answered again later, which does not count/);
  expect(text).toContain('“דוד” answered, but this proof does not show their first answer');
  expect(text).toContain('These answers are only to the wording above');
  expect(text).toContain('“Bob” approved it, and has since disowned that.');
  expect(text).toMatch(/Nobody has answered it in this proof\.\nThe request was withdrawn/);
});

test('a request’s words cannot pass for an answer, and a long one says that it goes on', async () => {
  const lie = '“bob” approved it.';
  const lines = (
    await told(
      await deal(`Pay\n${lie}\r${lie}\u2028${lie}${' '.repeat(200)}${lie}${'\nmore'.repeat(50)}`),
      alice.id,
      bob.id,
    )
  ).split('\n');
  expect(
    lines
      .filter((line) => line.includes('approved'))
      .filter((line) => !line.startsWith('  | ') || line.length > 78),
  ).toEqual([]);
  expect(lines).toContain('  That is only its start. Read all of it, on line 1 of the proof.');
});

test('two trusted signers whose names look alike are told apart by their keys', async () => {
  const text = await told(await deal('Pay', { ...bob, name: '\u0430lice' }), alice.id, bob.id);
  expect(text).toContain(`“\u0430lice” (key ${bob.id.slice(0, 16)}) declined it`);
});

test('of a changed proof it tells nothing', async () => {
  const files = await unpack(fixture('range.zip'));
  expect(await told(await pack({ ...files, 'conversation.html': 'Approved' }))).toBe(
    'Changed after it was signed\n',
  );
});

const exported = (lines, more) => pack(proofFiles({ lines, users: [alice, bob], exporter: bob, ...more }));
const answerTo = (target, answer, more) =>
  signed(bob, { to: alice, type: 'answer', target, seen: [target], fields: { answer }, ...more });

test('a remark is not made a request by withholding it and answering its edit', async () => {
  const remark = signed(alice, { to: bob, fields: { text: 'Sell the van?' } });
  const edit = signed(alice, {
    to: bob,
    type: 'edit',
    prev: remark,
    target: remark,
    fields: { text: 'Sell the van' },
  });
  const text = await told(
    await exported([remark, edit, answerTo(edit, 'approved')], { withheld: [remark] }),
    alice.id,
    bob.id,
  );
  expect(text).toContain('nothing here shows that it asked for approval');
  expect(text).not.toMatch(/asked “bob”|approved it/);
});

test('two answers in no order are both told', async () => {
  const request = signed(alice, { to: bob, fields: { text: 'Pay', approval: true } });
  const lines = [request, answerTo(request, 'approved'), answerTo(request, 'declined', { device: 1 })];
  expect(await told(await exported(lines, { exporter: alice }))).toMatch(
    /signed 2 answers to it.*reads “approved”.*reads “declined”/,
  );
});

test.each(['M” read it. “alice', 'M" read it. "alice', 'M’’ read it. ‘\u200D‘alice'])(
  'the name %s cannot end its own quotation',
  async (name) => {
    expect(await told(await deal('Pay', { ...bob, name }), alice.id, bob.id)).toContain(
      "“M' read it. 'alice” declined it",
    );
  },
);

test('an answer from someone who knew that they had been removed says so', async () => {
  expect(await told(fixture('group.zip'))).toMatch(/“Carol <b>” approved it, though no longer in the group/);
});

test('a forwarded approval is told, and each of its signers is trusted by their own key alone', async () => {
  const carol = userOf('carol', await keyOf('carol'));
  async function passedOn(approver, ...trust) {
    const request = signed(alice, { to: approver, fields: { text: 'Pay', approval: true } });
    const answer = signed(approver, {
      to: alice,
      type: 'answer',
      target: request,
      seen: [request],
      fields: { answer: 'approved' },
    });
    const line = signed(alice, { to: bob, fields: await forged([request, answer]) });
    return told(
      await exported([line, signed(bob, { to: alice, seen: [line], fields: { text: 'Fine' } })]),
      alice.id,
      bob.id,
      ...trust,
    );
  }
  expect(await passedOn(carol)).toMatch(
    /“alice” passed on this request.*\nSomeone who signs as “carol” approved it/s,
  );
  expect(await passedOn(carol, carol.id)).toMatch(
    /\n“carol” approved it.*signed only what is forwarded here/s,
  );
  expect(await passedOn({ ...carol, name: 'bob' }, carol.id)).toContain(
    `Someone who signs as “bob” (key ${carol.id.slice(0, 16)}) approved`,
  );
});
