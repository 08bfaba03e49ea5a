import { Bundle } from '../../../src/proof/Bundle.ts';
import { entry, rawZip, unicodePath, unixMode } from '../../support/rawZip.ts';
import { proofFiles } from '../../support/signing.ts';

const DISGUISES = [
  () => ({}),
  () => ({ attributes: 0x10 }),
  () => unixMode(0o040755),
  (name) => ({ name: `./${name}` }),
  (name) => ({ name: name.toUpperCase() }),
  (name) => ({ name: 'Thumbs.db', extra: unicodePath('Thumbs.db', name) }),
  (name) => ({ name: 'Thumbs.db', local: { name } }),
  (name) => ({ name: `../${name}` }),
];

const withExtra = (entries, dice, name, content) =>
  entries.toSpliced(dice.pick([0, entries.length]), 0, entry(name, content, dice.pick(DISGUISES)(name)));

export const REPACKINGS = {
  twice(entries, dice, files) {
    const name = dice.pick(['bodies.jsonl', 'statements.jsonl', 'README.txt']);
    return withExtra(entries, dice, name, `Other words.\n${files[name]}`);
  },
  page: (entries, dice) => withExtra(entries, dice, dice.pick(['page.html', 'media/a.pdf']), 'Other words.'),
  marked(entries, dice) {
    const at = dice.below(entries.length);
    return entries.with(at, { ...entries[at], ...dice.pick([{ attributes: 0x10 }, unixMode(0o120777)]) });
  },
  folder: (entries, dice) => [entry(dice.pick(['keys/', 'bodies.jsonl/']), dice.pick(['', 'x'])), ...entries],
  reversed: (entries) => entries.toReversed(),
};

export function filesOf(draft) {
  const inUse = new Set([draft.exporter, ...draft.lines.map(({ user }) => user)].map(({ id }) => id));
  return proofFiles({ ...draft, users: draft.users.filter(({ id }) => inUse.has(id)) });
}

export function packed(files, repackings, dice) {
  const entries = Object.entries(files).map(([name, content]) => entry(name, content));
  return rawZip(repackings.reduce((all, name) => REPACKINGS[name](all, dice, files), entries));
}

/** The files as if unpacked. That takes the checker half the time of an archive. */
export const unpacked = (files) =>
  new Bundle(
    Object.entries(files).map(([name, content]) => {
      const bytes = Buffer.from(content);
      return {
        name,
        size: bytes.length,
        read: async function* () {
          yield bytes;
        },
      };
    }),
  );
