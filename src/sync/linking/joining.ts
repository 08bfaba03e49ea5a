import { generateX25519Identity, identityToRecipient } from 'age-encryption';
import { historiesOf, joinHistories } from '../../core/identity/keyHistories.ts';
import { keepKey, newUserRow, obtainKey } from '../../core/identity/registration.ts';
import {
  readRelaySecrets,
  withRelaySecrets,
  type RelayAddress,
  type Seat,
} from '../../core/identity/relaySecrets.ts';
import type { Core } from '../../core/stored/Core.ts';
import { named } from '../../core/stored/Directory.ts';
import { CountersignError } from '../../error.ts';
import type { Party } from '../../messages/statement.ts';
import { quoted } from '../../messages/visible.ts';
import { startingWith, type Change } from '../../storage/Store.ts';
import { readCard, type Card, type Device } from '../card.ts';
import { commitWithKeys } from '../own/meeting.ts';
import { revised } from '../own/ownCard.ts';
import { arrivalChange } from '../siblings/arrival.ts';
import type { Grant } from './Grant.ts';

/** A device's place in a circle, and its entry there, whose sealing key is yet to be filled in. */
export async function newSeat(card: Card, id: string, name: string): Promise<{ seat: Seat; device: Device }> {
  const identity = await generateX25519Identity();
  const others = card.circle?.devices ?? [];
  const linked = Math.max(Date.now(), ...others.map((each) => each.linked + 1));
  const told = [id, ...others.map((each) => each.id)];
  return {
    seat: { id, identity, published: card.keyRecords.length, names: { [id]: name }, told, housemates: {} },
    device: {
      ...{ id, linked, recipient: await identityToRecipient(identity), chain: id },
      ...{ keys: card.publicKeys.length, sealingKey: card.sealingKey, dated: 0 },
    },
  };
}

/** Makes a granted user one of this store's own, with a card that lists this device. What was here of them stays. */
export async function join(
  core: Core,
  grant: Grant,
  here: { id: string; name: string; relay: RelayAddress },
): Promise<Party> {
  const { store, directory, vault } = core;
  const [card, key] = [await readCard(grant.card), await obtainKey({ privateKey: grant.privateKey })];
  const { id, name, circle, keyring } = card;
  if (!circle || key.publicKey.fingerprint !== keyring.current?.fingerprint)
    throw new CountersignError('wrong-key', 'What the other device sent is not a user’s key.');
  const { seat, device } = await newSeat(card, here.id, here.name);

  return store.exclusive(async () => {
    const rows = await directory.rows();
    const [namesake, known] = [named(rows, name), rows.find((row) => row.id === id)];
    if ((namesake?.local && namesake.id !== id) || (known && known.name !== name))
      throw new CountersignError(
        'username-taken',
        `There is already another user named ${quoted(name)} here. Remove them first.`,
      );
    const before = known ?? newUserRow(rows, card, card.publicKeys);
    const held = (await directory.identity(before)).keyring;
    await vault.create();
    const secrets = await readRelaySecrets(core, before);
    const joined = await withRelaySecrets(
      core,
      {
        ...{ ...before, local: true, moved: undefined, card: card.jws, privateKey: await keepKey(core, key) },
        ...historiesOf(await joinHistories(keyring, held ?? keyring)),
      },
      {
        ...{ ...secrets, relay: here.relay, home: here.relay, sealingKeys: [], sealingDates: {} },
        seat: { ...seat, names: { ...grant.names, ...seat.names } },
      },
    );
    const devices = [...circle.devices, { ...device, by: grant.arrival.from }];
    const { row } = await revised(core, joined, { circle: { ...circle, devices } });

    const also: Change[] = [];
    for (const stale of await store.keys('deliveries', startingWith(`${id}/`)))
      also.push({ table: 'deliveries', delete: stale });
    also.push(await arrivalChange(core, id, grant.arrival));
    await commitWithKeys(core, row, also);
    return { id, name };
  });
}
