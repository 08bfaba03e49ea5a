import { generateHybridIdentity, identityToRecipient } from 'age-encryption';
import { updateUser } from '../core/identity/choices.ts';
import { readRelaySecrets, withRelaySecrets } from '../core/identity/relaySecrets.ts';
import type { Core } from '../core/stored/Core.ts';
import { ABILITIES, CARD_VERSION, readCard, signCard, type Card } from './card.ts';

/**
 * The user's card, made anew if their key or device has changed, or if its epoch is not `after` the one given. A new one
 * names `relay`, or else the relay that the last one did.
 */
export function ownCard(
  core: Core,
  id: string,
  { after = 0, relay }: { after?: number | undefined; relay?: string } = {},
): Promise<Card> {
  return core.store.exclusive(async () => {
    const row = await core.directory.row(id);
    const user = await core.directory.identity(row);
    const key = await core.directory.signingKey(user);
    const [link, device] = [await readRelaySecrets(core, row), await core.device()];
    const old = row.card === undefined ? undefined : await readCard(row.card, id).catch(() => undefined);
    const [newest] = link.sealingKeys;
    const sameKey = !!newest && old?.keyring.current?.fingerprint === key.publicKey.fingerprint;
    const unchanged = sameKey && old.device === device && old.keyRecords.length === row.keyRecords.length;
    if (unchanged && old.epoch > after && old.sealingKey === (await identityToRecipient(newest))) return old;

    // Whoever stole a signing key probably has the sealing key too, so they change together.
    const identity = sameKey ? newest : await generateHybridIdentity();
    const sealingKeys = [...new Set([identity, ...link.sealingKeys])].slice(0, 2);
    const { name, publicKeys, keyRecords } = row;
    // A restored backup does not know the epochs since, and the clock is its best guess at being above them.
    const epoch = Math.max(Date.now(), after + 1, (old?.epoch ?? 0) + 1);
    const card = await signCard(
      {
        v: CARD_VERSION,
        id,
        name,
        publicKeys,
        keyRecords,
        sealingKey: await identityToRecipient(identity),
        device,
        epoch,
        relay: relay ?? old?.relay,
        can: ABILITIES,
      },
      key,
    );
    await core.store.write([
      { table: 'users', put: await withRelaySecrets(core, { ...row, card }, { ...link, sealingKeys }) },
    ]);
    return readCard(card);
  });
}

/** Takes a user back from the device that they moved to. */
export async function moveHere(core: Core, id: string): Promise<void> {
  await ownCard(core, id, { after: (await core.directory.row(id)).moved });
  await updateUser(core, id, () => ({ moved: undefined }));
}
