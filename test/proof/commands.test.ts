import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { onPath } from '../../scripts/tools.js';
import { listFolder } from '../../src/cli/folder.ts';
import { together } from '../../src/documents/knowledge.ts';
import { verifyProof } from '../../src/index.ts';
import { Bundle } from '../../src/proof/Bundle.ts';
import { checkProof } from '../../src/proof/checkProof.ts';
import { Draft, keysNamed } from '../support/Draft.ts';
import { pack, resigned, runReadme, sha256, unpack, writeFolder } from '../support/proofs.ts';
import { lacks, scratch } from '../support/tools.ts';

const keys = await keysNamed(['alice', 'bob', 'carol', 'dave', 'second', 'third']);
const { path } = scratch();
const folderOf = (files) => writeFolder(path(crypto.randomUUID()), files);

/** What the checker says, in the words of the commands. */
async function byChecker(folder) {
  const given = { ...together(), at: new Date() };
  const { verdict, lines } = await checkProof(new Bundle(await listFolder(folder)), { given });
  if (verdict.integrity !== 'intact') return 'FAILED';
  const shared = verdict.findings.some(({ code }) => code === 'key-shared') ? ['SHARED'] : [];
  const disputed = lines.flatMap(({ line, dispute }) => (dispute ? `DISPUTED: line ${line}` : []));
  return ['INTACT', ...shared, ...disputed].join(', ');
}

async function expectBoth(folder, outcome, words = '') {
  const { status, output } = runReadme(folder);
  expect({
    checker: await byChecker(folder),
    commands: output.match(/^(FAILED|INTACT|SHARED|DISPUTED: line \d+)/gm)?.join(', '),
    status,
    output,
  }).toEqual({
    checker: outcome,
    commands: outcome,
    status: outcome === 'INTACT' ? 0 : 1,
    output: expect.stringContaining(words),
  });
  return output;
}

/** Each case writes a draft, and may return what to export of it. */
function agreeOn(cases) {
  test.each(cases)('%s: %s', async (_, outcome, words, write) => {
    const draft = new Draft(keys);
    const selection = write(draft);
    await expectBoth(folderOf(draft.files(selection)), outcome, words);
  });
}

const withheld = true;
const answer = (target, said) => ({ type: 'answer', target, fields: { answer: said } });
const affirm = (target, key) => ({ type: 'affirm', target, key, fields: {} });
const SALT = `"salt":"${'0'.repeat(32)}"`;

function sendFile(d, fields = {}, media = {}) {
  d.media[`media/${sha256('contract')}.pdf`] = 'contract';
  const named = { type: 'application/pdf', size: 8, sha256: sha256('contract'), ...media };
  d.say('alice', { type: 'file', fields: { media: named, ...fields } });
}

/** Carol joins after bob has written twice. */
function joining(d) {
  const founding = d.roster('alice', ['alice', 'bob']);
  const had = d.say('bob');
  const missed = d.say('bob');
  const start = d.roster('alice', ['alice', 'bob', 'carol'], { seen: [had] });
  return { founding, missed, start };
}

// prettier-ignore
describe.skipIf(lacks('openssl', 'awk'))('the commands and the checker agree on', () => {
  describe('order', () => agreeOn([
    ['a range that hides an edit behind a roster', 'FAILED', 'about line 2 is left out', (d) => {
      const founding = d.roster('alice', ['alice', 'bob', 'carol']);
      const said = d.say('alice');
      const edit = d.say('alice', { type: 'edit', target: said });
      const start = d.roster('bob', ['alice', 'bob', 'carol', 'dave'], { seen: [founding, edit] });
      return { chosen: [start, said] };
    }],
    ['an early line, and what follows it', 'INTACT', 'line 2: content withheld', (d) => {
      const { missed, start } = joining(d);
      return { by: 'carol', chosen: [start, { ...missed, body: '' }, d.say('bob')] };
    }],
    ['an early line with its words', 'FAILED', 'about line 2 is left out', (d) => {
      const { missed, start } = joining(d);
      return { by: 'carol', chosen: [start, missed] };
    }],
    ['an early line that has seen shown words, and something that is left out', 'FAILED', 'before line 3 was removed', (d) => {
      const { founding, start } = joining(d);
      const words = d.say('alice');
      const edit = d.say('alice', { type: 'edit', target: words, device: '1' });
      return { by: 'carol', chosen: [start, words, d.say('bob', { under: founding, device: '1', seen: [words, edit], withheld })] };
    }],
    ['the same line, put first', 'FAILED', 'signed after line 3', (d) => {
      const { founding, start } = joining(d);
      const words = d.say('alice');
      const edit = d.say('alice', { type: 'edit', target: words, device: '1' });
      return { by: 'carol', chosen: [start, d.say('bob', { under: founding, device: '1', seen: [words, edit], withheld }), words] };
    }],
    ...[['nothing shown', 'INTACT', true], ['a shown line', 'FAILED', false]].map(([what, outcome, older]) => [
      `a withheld roster that a line follows, and that ${what} names`, outcome, '', (d) => {
        const founding = d.roster('alice', ['alice', 'bob']);
        d.roster('alice', ['alice', 'bob'], { withheld });
        d.say('bob', older ? { under: founding } : {});
      },
    ]),
    ['an early roster', 'INTACT', 'line 2: content withheld', (d) => {
      const { founding, start } = joining(d);
      const rival = d.roster('alice', ['alice'], { under: founding, device: '1', seen: [founding], withheld });
      return { by: 'carol', chosen: [start, rival] };
    }],
    ['an answer from a chain that leads out', 'INTACT', 'line 4 may have answered before', (d) => {
      const { founding, start } = joining(d);
      const early = d.say('bob', { under: founding, seen: [], withheld });
      const request = d.say('alice');
      return { by: 'carol', chosen: [start, early, request, d.say('bob', answer(request, 'declined'))] };
    }],
    ['a chain that leads out beside words under an older roster', 'FAILED', 'about line 3 is left out', (d) => {
      const { founding, start } = joining(d);
      const early = d.say('bob', { under: founding, seen: [], withheld });
      return { by: 'carol', chosen: [start, early, d.say('alice', { under: founding })] };
    }],
    ['the same, in the other order', 'FAILED', 'before line 3 was removed', (d) => {
      const { founding, start } = joining(d);
      const words = d.say('alice', { under: founding });
      return { by: 'carol', chosen: [start, words, d.say('bob', { under: founding, seen: [], withheld })] };
    }],
    ['a withheld line under the newcomer’s roster that follows a gap', 'FAILED', 'before line 2', (d) => {
      const { start } = joining(d);
      return { by: 'carol', chosen: [start, d.say('bob', { withheld })] };
    }],
    ['another’s two histories', 'INTACT', `user ${keys.alice.id} signed two histories: lines 1 and 2`, (d) => {
      d.say('alice');
      d.say('alice', { prev: null, seen: [] });
    }],
    ['the exporter’s two histories', 'FAILED', 'two histories', (d) => {
      d.say('alice', { seen: [d.say('bob')] });
      d.say('bob', { prev: null, seen: [] });
    }],
    ['the exporter’s two histories, both witnessed', 'INTACT', 'two histories', (d) => {
      d.say('alice', { seen: [d.say('bob'), d.say('bob', { prev: null, seen: [] })] });
    }],
  ]));

  describe('rights', () => agreeOn([
    ['a handover, a renaming and a leaving', 'INTACT', 'INTACT: 5', (d) => {
      d.roster('alice', ['alice', 'bob', 'carol']);
      d.say('carol', { type: 'leave', fields: {} });
      d.roster('alice', ['alice', 'bob'], { fields: { admin: keys.bob.id, left: [keys.carol.id], removed: [] } });
      d.roster('bob', ['bob', 'dave'], { fields: { name: 'Other', renamed: true } });
      d.say('dave');
    }],
    ...[
      ['a post by an outsider', 'is not from a member', (d, more) => d.say('dave', more)],
      ['a roster by a member', 'not for its signer', (d, more) => d.roster('bob', ['bob'], more)],
      ['an admin who just leaves', 'not for its signer', (d, more) => d.say('alice', { type: 'leave', ...more })],
      ['an affirmation of another’s line', 'not for its signer', (d, more) => d.say('bob', { ...affirm(d.lines[0]), ...more })],
      ['an answer to a roster', 'wrong kind', (d, more) => d.say('bob', { ...answer(d.lines[0], 'approved'), ...more })],
      ['a skipped number', 'does not continue', (d, more) => d.say('alice', { claims: { seq: 5 }, ...more })],
      ['another name for the group', 'by its name', (d, more) =>
        d.say('bob', { under: { ...d.lines[0], fields: { name: 'Other' } }, ...more })],
    ].flatMap(([name, words, write]) => [false, true].map((hidden) => [
      hidden ? `${name}, withheld` : name, hidden ? 'INTACT' : 'FAILED', words, (d) => {
        d.roster('alice', ['alice', 'bob']);
        write(d, { withheld: hidden });
      },
    ])),
    ['a withheld edit of the other’s words, outside a group', 'FAILED', 'not for its signer', (d) => {
      d.say('bob', { type: 'edit', target: d.say('alice'), withheld });
    }],
    ['a founding under another group’s id', 'FAILED', 'how a group is founded', (d) => {
      d.roster('bob', ['alice', 'bob'], { claims: { to: { id: sha256('other'), name: 'Team', roster: null } } });
    }],
    ['a roster that hides whom it adds', 'FAILED', 'hides a change', (d) => {
      d.roster('alice', ['alice', 'bob']);
      d.roster('alice', ['alice', 'bob', 'dave'], { fields: { added: [] } });
    }],
    ['a roster with a member twice', 'FAILED', 'contradicts', (d) => void d.roster('bob', ['bob', 'bob'])],
    ['a withheld roster', 'FAILED', 'roster on line 2 is left out', (d) => {
      d.roster('alice', ['alice', 'bob']);
      d.roster('alice', ['alice'], { withheld });
    }],
    ['an invented roster', 'FAILED', 'never had', (d) => {
      d.say('dave', { under: { ...d.roster('alice', ['alice', 'bob']), id: sha256('other') } });
    }],
    ['an exporter from outside', 'FAILED', 'outside the chat', (d) => void d.roster('alice', ['alice', 'carol'])],
  ]));

  describe('keys', () => agreeOn([
    ['a change of key', 'INTACT', keys.second.id, (d) => {
      d.say('alice');
      d.retire('alice', { next: 'second', standsBy: [d.say('alice')] });
      d.say('alice', { key: 'second' });
    }],
    ['a line past what a record stands by', 'INTACT, DISPUTED: line 2', 'line 2 is signed with a retired key', (d) => {
      d.retire('alice', { next: 'second', standsBy: [d.say('alice')] });
      d.say('alice');
    }],
    ['a second history below what a record stands by', 'INTACT, DISPUTED: line 3', 'two histories', (d) => {
      d.say('alice');
      d.retire('alice', { standsBy: [d.say('alice')] });
      d.say('alice', { prev: null, seen: [] });
    }],
    ['an affirmation, up to its target', 'INTACT, DISPUTED: line 3', '', (d) => {
      const [, target] = [d.say('alice'), d.say('alice'), d.say('alice')];
      d.retire('alice', { next: 'second' });
      d.say('alice', { ...affirm(target, 'second'), device: '1' });
    }],
    ['an affirmation that is itself disputed', 'INTACT, DISPUTED: line 1, DISPUTED: line 2', '', (d) => {
      d.say('alice', affirm(d.say('alice'), 'second'));
      d.retire('alice', { next: 'second' });
      d.retire('alice', { key: 'second', next: 'third' });
    }],
    ['a rival history of keys', 'INTACT, DISPUTED: line 2', '', (d) => {
      d.retire('alice', { next: 'second' });
      d.retire('alice', { next: 'third', prev: null });
      d.say('alice', { key: 'second' });
      d.say('alice', { key: 'third', device: '1' });
    }],
    ['a revocation by a key that was replaced', 'FAILED', 'key record 2', (d) => {
      d.retire('alice', { next: 'second', standsBy: [d.say('alice')] });
      d.retire('alice', { key: 'second', by: 'alice' });
    }],
    ['a record after the last key was revoked', 'FAILED', 'key record 2', (d) => {
      d.retire('alice', { standsBy: [d.say('alice')] });
      d.retire('alice', { next: 'second' });
    }],
    ['a party whom the exporter made up', 'FAILED', 'histories of two users', (d) => {
      d.retire('alice', { next: 'bob', standsBy: [d.say('alice')] });
    }],
    ['a key that two others share', 'INTACT, SHARED', keys.carol.id, (d) => {
      d.roster('alice', ['alice', 'bob', 'carol', 'dave']);
      d.say('carol');
      d.retire('dave', { next: 'carol', standsBy: [d.say('dave')] });
    }],
  ]));

  describe('bodies', () => agreeOn([
    ['a withheld first answer', 'INTACT', 'the answer on line 2 is withheld', (d) => {
      const request = d.say('alice', { fields: { text: 'May I?', approval: true } });
      d.say('bob', { ...answer(request, 'approved'), withheld });
      d.say('bob', answer(request, 'declined'));
    }],
    ['a second answer', 'INTACT', 'line 2 answered twice, also on line 3', (d) => {
      const request = d.say('alice', { fields: { text: 'May I?', approval: true } });
      for (const said of ['approved', 'declined']) d.say('bob', answer(request, said));
    }],
    ['unknown fields with known names', 'INTACT', '', (d) => {
      const decoy = { sha256: sha256('other'), key: 1, media: { sha256: sha256('other') }, members: [[], {}] };
      d.say('bob', { fields: { text: '\\"},"sha256":"\\\\\n\u001b[2J', ...decoy, z: decoy, '': -1.5e-7, é: null } });
      sendFile(d, { a: decoy, z: decoy, 'media\u001csha256': 'x' }, { z: decoy });
    }],
    ...[[200, 'INTACT'], [201, 'FAILED'], [1000, 'FAILED']].map(([depth, outcome]) => [
      `an unknown field that nests deeply, to level ${depth}`, outcome, '', (d) => {
        const a = Array.from({ length: depth - 1 }).reduce((inner, _, level) => (level % 2 ? [inner] : { text: inner }), ']');
        d.say('bob', { fields: { a, text: 'a' } });
      },
    ]),
    ['a file that only an unknown field names', 'FAILED', 'no statement vouches', (d) => {
      d.media[`media/${sha256('page')}.html`] = 'page';
      d.say('bob', { fields: { text: 'a', media: { sha256: sha256('page'), size: 4, type: 'text/html' } } });
    }],
    ['a second copy of a file', 'FAILED', 'no statement vouches', (d) => {
      sendFile(d);
      d.media[`media/${sha256('contract')}.html`] = 'contract';
    }],
    ['missing media behind a decoy', 'FAILED', 'media of line 1', (d) => {
      sendFile(d, { z: { sha256: sha256('contract') } }, { sha256: sha256('other') });
    }],
    ['media of another size', 'FAILED', 'media of line 1', (d) => sendFile(d, {}, { size: 9 })],
    ['a member whom only an unknown field names', 'FAILED', 'not from a member', (d) => {
      const members = [d.party('dave')];
      d.roster('alice', ['alice', 'bob'], { fields: { a: { members }, z: { members } } });
      d.say('dave');
    }],
    ['members behind an unknown field', 'INTACT', '', (d) => {
      d.roster('alice', ['alice', 'bob'], { fields: { a: { a: 1, removed: [], members: [] } } });
      d.say('bob');
    }],
    ...[
      `{${SALT},"text":"yes","text":"no"}`,
      `{${SALT},"text":"yes","t\\u0065xt":"no"}`,
      `{"text":"yes",${SALT}}`,
      `{${SALT}, "text":"yes"}`,
      `{${SALT},"text":"yes"}{}`,
      `{${SALT},"text":"yes",}`,
      `{${SALT},"text":"yes\u001b"}`,
      `{${SALT},"z":{"text":"yes"}}`,
    ].map((body) => [JSON.stringify(body.replace(SALT, '…')), 'FAILED', 'not well formed', (d) => void d.say('bob', { body })]),
    ['a statement with a field too many', 'FAILED', 'not well formed', (d) => void d.say('bob', { claims: { z: 1 } })],
  ]));
});

describe.skipIf(lacks('openssl', 'awk'))('the commands, in a folder', () => {
  const draft = new Draft(keys);
  draft.roster('alice', ['alice', 'bob']);
  sendFile(draft, { text: 'é "\\' });
  draft.retire('alice', { next: 'second', standsBy: draft.lines.slice(-1) });
  const files = draft.files();
  const INTACT = `INTACT: 2 statements, signed with these keys:\n${[keys.alice.id, keys.bob.id].sort().join('\n')}\n`;
  const TOOLS = ['openssl', 'awk', 'find', 'mktemp', 'rm', 'sh', 'sort', 'tr', 'wc'];
  const which = (tool) => spawnSync('sh', ['-c', `command -v ${tool}`], { encoding: 'utf8' }).stdout.trim();

  /** A search path with only these tools, each under its name or from another program. */
  function pathWith(tools, instead = {}) {
    const bin = path(crypto.randomUUID());
    mkdirSync(bin);
    for (const tool of tools) symlinkSync(which(instead[tool] ?? tool), join(bin, tool));
    return bin;
  }

  test.each([
    ['Proof é.ZIP', 'x', 'INTACT', '"Proof ??.ZIP" is no part of the proof, and was not checked'],
    ['media/proof.zip', 'x', 'FAILED', 'was added'],
    ['keys/THUMBS.DB', 'x'.repeat(70_000), 'INTACT', ''],
    ['__MACOSX/._media', 'x'.repeat(65_536), 'INTACT', ''],
    ['._bodies.jsonl', 'x'.repeat(65_537), 'FAILED', 'was added'],
    ['desktop.ini', 'x'.repeat(65_537), 'FAILED', 'was added'],
    ['._page.html', 'x', 'FAILED', 'was added'],
    ['._page.zip', 'x', 'FAILED', 'was added'],
    ['README.txt\n./bodies.jsonl', 'x', 'FAILED', 'line break'],
    ['bodies.jsonl', files['bodies.jsonl'].replace('é', 'é\0'), 'FAILED', 'not text'],
    ['bodies.jsonl', `\uFEFF${files['bodies.jsonl'].replace('\n', '\r\n').trimEnd()}`, 'INTACT', ''],
  ])('agree with the checker on the file %j', async (name, content, outcome, words) => {
    await expectBoth(folderOf({ ...files, [name]: content }), outcome, words);
  });

  test('refuse a link in place of a file', async () => {
    const { 'key-records.jsonl': records, ...rest } = files;
    const folder = folderOf(rest);
    symlinkSync(join(folderOf({ records }), 'records'), join(folder, 'key-records.jsonl'));
    await expectBoth(folder, 'FAILED', 'is a link');
  });

  test('keep a file’s name from the terminal and the shell', async () => {
    const name = '\u001b[2J\u202E$(touch made)`touch made`"\';touch made;';
    const folder = folderOf({ ...files, [`${name}.zip`]: 'x' });
    expect(await expectBoth(folder, 'INTACT', 'not checked')).toMatch(/^[ -~\n]+$/);
    writeFolder(folder, { [`keys/${name}.pem`]: 'x' });
    expect(await expectBoth(folder, 'FAILED', 'was added')).toMatch(/^[ -~\n]+$/);
    expect(readdirSync(folder)).not.toContain('made');
  });

  test('name UTF-16 as the cause', () => {
    const saved = Buffer.from(`\uFEFF${files['bodies.jsonl']}`, 'utf16le');
    expect(runReadme(folderOf({ ...files, 'bodies.jsonl': saved }))).toEqual({
      status: 1,
      output: expect.stringContaining('bodies.jsonl was saved as UTF-16'),
    });
  });

  test.each(TOOLS)('name a missing %s', (tool) => {
    const env = { PATH: pathWith(TOOLS.filter((each) => each !== tool)) };
    expect(runReadme(folderOf(files), which('sh'), { env })).toEqual({
      status: 2,
      output: `CANNOT CHECK: ${tool} is not installed\n`,
    });
  });

  const SYSTEMS = [
    ...['sh', 'bash', 'zsh'].map((shell) => [shell, { sh: shell }]),
    ...['mawk', 'gawk', 'original-awk'].map((awk) => [awk, { awk }]),
    ['busybox', Object.fromEntries(TOOLS.slice(1).map((tool) => [tool, 'busybox']))],
  ].filter(([program]) => onPath(program));

  test.each(SYSTEMS)('need no other tools with %s, and leave nothing behind', (_, instead) => {
    const env = { PATH: pathWith(TOOLS, instead), TMPDIR: `${pathWith([])}/a "b' $c` };
    mkdirSync(env.TMPDIR);
    const shell = instead.sh === 'busybox' ? join(env.PATH, 'sh') : which(instead.sh ?? 'sh');
    expect(runReadme(folderOf(files), shell, { env })).toEqual({ status: 0, output: INTACT });
    expect(readdirSync(env.TMPDIR)).toEqual([]);
  });

  test('run by the one line that the README gives, also after CRLF', () => {
    const [line] = /^ +tr .*\| sh$/m.exec(files['README.txt']);
    const cwd = folderOf({ ...files, 'README.txt': files['README.txt'].replaceAll('\n', '\r\n') });
    expect(spawnSync('sh', ['-c', line], { cwd, encoding: 'utf8' }).stdout).toBe(INTACT);
  });
});

test('the first release’s README is known, and said to miss faults', async () => {
  const draft = new Draft(keys);
  draft.say('alice');
  const first = String((await unpack(readFileSync('test/fixtures/v1/proof.zip')))['README.txt']);
  async function remarksOn(readme) {
    const files = await resigned({ ...draft.files(), 'README.txt': readme }, keys.bob.sign);
    const { integrity, findings } = await verifyProof(await pack(files));
    return [integrity, ...findings.map(({ code }) => code).filter((code) => code.endsWith('readme'))];
  }
  expect(await remarksOn(draft.files()['README.txt'])).toEqual(['intact']);
  expect(await remarksOn(first)).toEqual(['intact', 'older-readme']);
  expect(await remarksOn(first.replace('exit 1', 'exit 0'))).toEqual(['intact', 'other-readme']);
});
