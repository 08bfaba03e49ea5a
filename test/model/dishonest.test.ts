import { expect, test } from 'vitest';
import { CountersignError } from '../../src/index.ts';
import { checkProof } from '../../src/proof/checkProof.ts';
import { check } from '../support/reader.ts';
import { lacks, scratch } from '../support/tools.ts';
import { honestStamps, withAdditions } from './dishonest/additions.ts';
import { untruthsAdded } from './dishonest/additionsOracle.ts';
import { chance } from './dishonest/chance.ts';
import { described } from './dishonest/describe.ts';
import { historyOf } from './dishonest/history.ts';
import { forged, honestDraft } from './dishonest/moves.ts';
import { doubtsIn, untruthsIn } from './dishonest/oracle.ts';
import { filesOf, packed, unpacked } from './dishonest/packing.ts';
import { readersOf } from './dishonest/readers.ts';
import { differencesFromUnzip } from './dishonest/unzipped.ts';

// One party has their own keys, any number of fresh ones, and everything they were sent. Whenever the verdict on what
// they make of that is intact and trusted, what it tells a reader of an honest user is what that user did.

const FIRST = Number(process.env.SEED ?? 1);
const HISTORIES = Number(process.env.HISTORIES ?? 25);
const FORGERIES = 14;

const { folder } = scratch();
const isBelieved = (checked) =>
  checked?.verdict.integrity === 'intact' && checked.verdict.trust === 'trusted';

function refused(error) {
  if (!(error instanceof CountersignError)) throw error;
}

/** Gives how many of its forgeries were believed. */
async function play(seed) {
  const dice = chance(seed);
  const world = historyOf(dice);
  const readers = await readersOf(world, dice);
  const honest = honestDraft(world, await honestStamps(world, dice));
  const believed = [];

  for (let attempt = 0; attempt <= FORGERIES; attempt++) {
    // A forgery that got through is a good start for a bolder one.
    const start = (dice.odds(0.4) && dice.pick(believed)) || honest;
    const draft = attempt === 0 ? honest : forged(world, start, dice);
    const [files, reader] = [await withAdditions(filesOf(draft), draft, world, dice), dice.pick(readers)];
    const zip = draft.repackings.length > 0 && packed(files, draft.repackings, dice);
    const checked = await (zip
      ? check(zip, reader.options).catch(refused)
      : checkProof(unpacked(files), reader.options));
    if (draft !== honest && !isBelieved(checked)) continue;
    const untruths = [
      draft === honest ? doubtsIn(checked, draft) : [],
      isBelieved(checked) ? untruthsIn(checked, draft, world, reader) : [],
      isBelieved(checked) ? [...untruthsAdded(checked, files, draft, world)] : [],
    ].flat();
    if (zip) untruths.push(...(await differencesFromUnzip(zip, folder)));
    if (untruths.length > 0)
      throw new Error(
        `A ${reader.kind} is misled: ${untruths.join('; ')}\n${described(draft, world, checked.verdict)}`,
      );
    if (draft !== honest) believed.push(draft);
  }
  return believed.length;
}

test.skipIf(lacks('unzip'))(
  'no forgery that is intact and trusted says anything false of an honest user',
  { timeout: 60_000 + HISTORIES * 5000 },
  async ({ annotate }) => {
    let believed = 0;
    for (let seed = FIRST; seed < FIRST + HISTORIES; seed++)
      believed += await play(seed).catch((error) => {
        error.message = `Replay with SEED=${seed} HISTORIES=1. ${error.message}`;
        throw error;
      });
    await annotate(`${believed} of ${HISTORIES * FORGERIES} forgeries were intact and trusted`);
    // A few histories are too few to have a share.
    if (HISTORIES >= 20) expect(believed / (HISTORIES * FORGERIES)).toBeGreaterThan(0.15);
  },
);
