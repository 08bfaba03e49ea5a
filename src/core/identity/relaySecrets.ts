import * as v from 'valibot';
import { Sha256 } from '../../messages/canonical.ts';
import { wellFormed, type Rows } from '../../storage/schema.ts';
import type { Core } from '../stored/Core.ts';

export const RelayAddress = v.object({ url: v.string(), token: v.optional(v.string()) });

/** This device's place among a user's linked devices. */
const Seat = v.object({
  id: v.string(),
  /** The age identity that opens a card's handover. */
  identity: v.string(),
  /** How many key records the user's relay has taken. */
  published: v.number(),
  /** By device. */
  names: v.record(v.string(), v.string()),
  /** The devices that the person has been told of here. */
  told: v.array(v.string()),
  /** By other device: the people who are users of its browser too, and whom only it can reach. */
  housemates: v.record(v.string(), v.array(Sha256)),
});

export const RelaySecrets = v.object({
  /** Without it, the relay that serves the app, if one does. */
  relay: v.optional(RelayAddress),
  /** age identities, newest first. Those after the first still open what was on its way. */
  sealingKeys: v.array(v.string()),
  /** When each was made, by its last characters. */
  sealingDates: v.optional(v.record(v.string(), v.number())),
  seat: v.optional(Seat),
  /** Whoever shows this secret has opened the user's invite. */
  invite: v.optional(v.string()),
  /** The secrets of other people's invites that this user has opened. */
  introductions: v.record(Sha256, v.string()),
  /** Where the user last signed in as their own relay. */
  home: v.optional(RelayAddress),
  /** Where they were before that, and until when mail may still wait there. */
  former: v.optional(v.array(v.object({ ...RelayAddress.entries, until: v.number() }))),
  /** By person on another relay: its address and token as they gave them, and its store. */
  routes: v.optional(v.record(Sha256, v.object({ ...RelayAddress.entries, store: v.optional(v.string()) }))),
});

export type RelayAddress = v.InferOutput<typeof RelayAddress>;

export type Seat = v.InferOutput<typeof Seat>;

/** The secrets that tie a user to people on other devices. */
export type RelaySecrets = v.InferOutput<typeof RelaySecrets>;

type Row = Rows['users'];

export async function readRelaySecrets({ vault }: Core, { id, link }: Row): Promise<RelaySecrets> {
  const text = link && (await vault.openText(`link/${id}`, link));
  return (
    (text === undefined ? undefined : wellFormed(RelaySecrets, JSON.parse(text))) ?? {
      sealingKeys: [],
      introductions: {},
    }
  );
}

export async function secretsOf(core: Core, id: string): Promise<RelaySecrets> {
  return readRelaySecrets(core, await core.directory.row(id));
}

/** What may leave this device. The rest would open recorded mail, or let a copy pass for the device. */
export function portable({ sealingDates: _, seat: __, ...secrets }: RelaySecrets): RelaySecrets {
  return { ...secrets, sealingKeys: [] };
}

export async function withRelaySecrets({ vault }: Core, row: Row, secrets: RelaySecrets): Promise<Row> {
  return { ...row, link: await vault.seal(`link/${row.id}`, JSON.stringify(secrets)) };
}

export function updateRelaySecrets(
  core: Core,
  id: string,
  change: (secrets: RelaySecrets) => Partial<RelaySecrets>,
): Promise<RelaySecrets> {
  return core.store.exclusive(async () => {
    const row = await core.directory.row(id);
    const before = await readRelaySecrets(core, row);
    const secrets = { ...before, ...change(before) };
    if (JSON.stringify(secrets) !== JSON.stringify(before))
      await core.store.write([{ table: 'users', put: await withRelaySecrets(core, row, secrets) }]);
    return secrets;
  });
}
