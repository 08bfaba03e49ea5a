import { takeTurn } from '../../src/core/admission/submission.ts';
import { privateKeyLabel } from '../../src/core/stored/Directory.ts';
import { changeKey } from '../../src/core/writing/keyChanges.ts';
import { signed } from '../../src/core/writing/sending.ts';
import { randomId } from '../../src/crypto/bytes.ts';
import { setting } from '../../src/storage/settings.ts';
import { keysOf, world } from './world.ts';

/** From now on the world signs as another device, in chains of its own. */
export const changeDevice = (w) => w.store.write([setting('device', randomId())]);

/** A user replaces their key in an empty browser, which disowns all that they signed here, and goes on from there. */
export async function disown(w, name) {
  const empty = await world([name]);
  const next = await keysOf(`${name}, later`);
  await changeKey(empty.core, w.party(name), { next });
  const { publicKeys, keyRecords } = await empty.core.directory.row(w.ids[name]);
  const [{ key }] = await empty.core.directory.all();
  const privateKey = await w.core.vault.seal(privateKeyLabel(key.fingerprint), next.privateKey);
  const row = await w.core.directory.row(w.ids[name]);
  await changeDevice(w);
  await w.store.write([{ table: 'users', put: { ...row, publicKeys, keyRecords, privateKey } }]);
}

/** An envelope for the next place in the sender's chain, which is signed and not sent. */
export const signOnly = (w, from, to, payload) =>
  takeTurn(w.core, (turn) => signed(turn, { from: w.party(from), to: w.party(to) }, payload));

/** Admits an envelope as one that another device passed on. */
export const receive = (w, envelope, provenance = { from: 'peer' }) =>
  takeTurn(w.core, async ({ admission }) => {
    const checked = await admission.check(envelope, provenance);
    await admission.append(checked, provenance);
    await admission.staging.commit();
    return checked.id;
  });

/** Signs both for one place in the sender's chain. */
export async function fork(w, from, to, one, other, between = undefined) {
  const rival = await signOnly(w, from, to, other);
  await w.post(from, to, one);
  await between?.();
  return receive(w, rival);
}
