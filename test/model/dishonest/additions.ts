import { parseBody } from '../../../src/messages/body.ts';
import { forwardText } from '../../../src/rules/forward/forwardText.ts';
import { carried, historyOf } from '../../support/forger.ts';
import { resigned, sha256 } from '../../support/proofs.ts';
import { leafFor, PAGE, stampFiles, stampOver, upgraded, witnessNamed } from '../../support/secondProof.ts';
import { signed, succeeded, userOf } from '../../support/signing.ts';
import { FRESH, HONEST } from './cast.ts';

// What a forger can do with a proof's page, its timestamps and a forward.

export const WITNESS = witnessNamed('witness');
const TWIN = witnessNamed('witness');

/** The stamps that the real witness gave as the chat went on. */
export async function honestStamps({ log }, dice) {
  const stamps = [];
  for (let from = 0, to; from < log.length; from = to) {
    to = from + 4 + dice.below(12);
    stamps.push(
      await stampOver(log.slice(from, to), {
        prev: stamps.at(-1),
        witness: dice.odds(0.7) ? WITNESS : undefined,
      }),
    );
  }
  return stamps;
}

const newest = (lines) =>
  lines
    .map(({ time }) => time)
    .sort()
    .at(-1);

/** Each would have lines dated earlier than they were signed. The real witness is honest, and signs any hash. */
export const STAMPINGS = {
  twin: async (stamps, { lines }, { log }) => [
    ...stamps,
    await stampOver(lines, { witness: TWIN, time: log[0].time }),
  ],
  fresh: async (stamps, { lines }) => [
    ...stamps,
    await stampOver(lines, { witness: WITNESS, time: newest(lines) }),
  ],
  child: async (stamps, { lines }) => [...stamps, await stampOver(lines, { prev: stamps[0] })],
  relisted: ([first, ...rest], { lines }) => [{ ...first, list: lines.map(leafFor).join(' ') }, ...rest],
  reused: async (stamps, { lines }) => [
    { ...(await stampOver(lines)), token: stamps.find(({ token }) => token)?.token },
  ],
  /** The statements were ready long before the forger had the keys. */
  async unsigned(stamps, { lines }, { log }) {
    const leaves = lines.flatMap(({ id, text }) => [id, sha256(`${text}\n`)]);
    return [...stamps, await stampOver([], { leaves, witness: WITNESS, time: log[0].time })];
  },
};

export const PAGINGS = {
  reworded: (files) => ({ [PAGE]: files[PAGE].replace(/declined|words \d+|Only a check/, 'approved') }),
  appended: (files) => ({ [PAGE]: `${files[PAGE]}<p>approved\n` }),
  restyled: (files) => ({ [PAGE]: files[PAGE].replace('</style>', '.caution { display: none }</style>') }),
};

export async function withAdditions(files, draft, world, dice) {
  let { stamps } = draft;
  for (const name of draft.stampings) stamps = await STAMPINGS[name](stamps, draft, world);
  const { key } = draft.exporter;
  const whole = await upgraded(files, key, stampFiles(stamps));
  if (!draft.paging) return whole;
  const version = dice.pick([{}, {}, { v: 'countersign-proof/1', page: undefined }]);
  return resigned({ ...whole, ...PAGINGS[draft.paging](whole) }, key.sign, version);
}

const spoken = ({ id, text, type, body }) => ({
  id,
  statement: JSON.parse(text),
  content: parseBody(type, body),
});

/** The fields of a forward of something in the chat: true, or false in one way. */
export function forwardFields({ log, bob, people }, dice) {
  const texts = log.filter(({ type }) => type === 'text');
  let original = dice.pick([...texts, ...texts.filter(({ fields }) => fields.approval)]);
  if (!original) return { text: 'forged words' };
  let answers = log.filter(({ type, target }) => type === 'answer' && target === original);
  const how = dice.pick([
    'truly',
    'truly',
    'words',
    'body',
    'namesake',
    'pointing',
    'borrowed answer',
    'other key',
    'other name',
  ]);
  const place = { to: original.under ? undefined : original.to, under: original.under };
  const fields = { text: 'forged words' };
  if (how === 'borrowed answer') answers = dice.some(log.filter(({ type }) => type === 'answer'));
  if (how === 'body') original = { ...original, body: signed(bob.user, { ...place, fields }).body };
  if (['namesake', 'pointing', 'other key'].includes(how)) {
    const fresh = userOf(dice.pick(HONEST), dice.pick(FRESH));
    const author = { namesake: fresh, pointing: { ...succeeded(fresh, bob.user.key), key: fresh.key } }[how];
    [original, answers] = [
      signed(author ?? { ...original.user, key: bob.user.key }, { ...place, fields }),
      [],
    ];
  }
  if (how === 'other name')
    [original, answers] = [signed(bob.user, { ...place, fields, name: dice.pick(HONEST) }), []];
  const all = [original, ...answers];
  const users = new Map(
    all.map(({ user }) => [user.id, people.find((each) => each.user.id === user.id)?.user ?? user]),
  );
  const text = forwardText(spoken(original), answers.map(spoken));
  const forward = {
    v: 'countersign-forward/1',
    statements: all.map(carried),
    histories: [...users.values()].map((user) =>
      historyOf(how === 'other key' ? { ...user, keys: [...user.keys, bob.user.key] } : user),
    ),
  };
  return { text: how === 'words' ? text.replace('words', 'lies') : text, forward };
}
