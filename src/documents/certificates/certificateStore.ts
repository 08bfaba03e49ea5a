import * as v from 'valibot';
import type { Core } from '../../core/stored/Core.ts';
import type { Identity } from '../../core/stored/Directory.ts';
import { fromBase64 } from '../../crypto/bytes.ts';
import { certificateStoreId, readSetting, setting } from '../../storage/settings.ts';
import type { Change, Store } from '../../storage/Store.ts';
import { together, type Knowledge } from '../knowledge.ts';

const Der = v.pipe(v.string(), v.base64());
const Ders = v.array(Der);

/** One user's trust store. It holds nothing secret. */
export const CertificateStore = v.object({
  anchors: Ders,
  /** Their own, their contacts', and those of issuers. Holding one is not trusting it. */
  certificates: Ders,
  crls: Ders,
  openPgpKeys: v.array(v.object({ armoured: v.string(), fingerprint: v.string(), name: v.string() })),
  /** There is more than one list only after a restore, until the next revocation joins them. */
  authority: v.optional(v.object({ certificate: Der, issued: Ders, crls: Ders })),
});

export type CertificateStore = v.InferOutput<typeof CertificateStore>;

export async function readCertificateStore(store: Store, user: string): Promise<CertificateStore> {
  return (
    (await readSetting(store, certificateStoreId(user), CertificateStore)) ?? {
      anchors: [],
      certificates: [],
      crls: [],
      openPgpKeys: [],
    }
  );
}

export const certificateStoreChange = (user: string, held: CertificateStore): Change =>
  setting(certificateStoreId(user), held);

export function changeCertificateStore(
  { store }: Core,
  user: string,
  change: (held: CertificateStore) => CertificateStore | Promise<CertificateStore>,
): Promise<void> {
  return store.exclusive(async () =>
    store.write([certificateStoreChange(user, await change(await readCertificateStore(store, user)))]),
  );
}

/** Everything in either. Of two different authorities the first stays, and the other's work is kept as plain certificates and lists. */
export function joined(held: CertificateStore, more: Partial<CertificateStore>): CertificateStore {
  const union = (...lists: (string[] | undefined)[]): string[] => [
    ...new Set(lists.flatMap((list) => list ?? [])),
  ];
  const authority = held.authority ?? more.authority;
  const [same, other] =
    more.authority?.certificate === authority?.certificate ? [more.authority] : [undefined, more.authority];
  const keys = [...held.openPgpKeys, ...(more.openPgpKeys ?? [])];
  return {
    anchors: union(held.anchors, more.anchors),
    certificates: union(held.certificates, more.certificates, other && [other.certificate, ...other.issued]),
    crls: union(held.crls, more.crls, other?.crls),
    openPgpKeys: [...new Map(keys.map((key) => [key.armoured, key])).values()],
    authority: authority && {
      ...authority,
      issued: union(authority.issued, same?.issued),
      crls: union(authority.crls, same?.crls),
    },
  };
}

/** An authority's own records stay. */
export function without(held: CertificateStore, stored: string): CertificateStore {
  const rest = (list: readonly string[]): string[] => list.filter((each) => each !== stored);
  return {
    ...held,
    anchors: rest(held.anchors),
    certificates: rest(held.certificates),
    crls: rest(held.crls),
    openPgpKeys: held.openPgpKeys.filter(({ armoured }) => armoured !== stored),
  };
}

/** Certificates and lists prove themselves, so the users of a browser share them. Trust is each user's own. */
export async function knowledgeOf(core: Core, me: Identity | undefined): Promise<Knowledge> {
  if (!me) return together();
  const users = await core.directory.all();
  const locals = users.filter(({ local }) => local);
  const shared = await Promise.all(locals.map(({ id }) => readCertificateStore(core.store, id)));
  const { anchors = [], openPgpKeys = [] } = shared[locals.findIndex(({ id }) => id === me.id)] ?? {};
  // A document has no place in a chain, so nothing shows that it was signed before a key was given up.
  const current = users.flatMap(({ id, key }) =>
    key && (id === me.id || me.verified[id] === key.fingerprint) ? key.fingerprint : [],
  );
  return {
    fingerprints: [...current, ...openPgpKeys.map(({ fingerprint }) => fingerprint)],
    anchors: anchors.map(fromBase64),
    certificates: shared
      .flatMap(({ certificates, authority }) => [
        ...certificates,
        ...(authority ? [authority.certificate, ...authority.issued] : []),
      ])
      .map(fromBase64),
    crls: shared.flatMap(({ crls, authority }) => [...crls, ...(authority?.crls ?? [])]).map(fromBase64),
    openPgpKeys: openPgpKeys.map(({ armoured }) => armoured),
    holders: Object.fromEntries(users.flatMap(({ name, key }) => (key ? [[key.fingerprint, name]] : []))),
    revokedKeys: users.flatMap(
      ({ keyring }) =>
        keyring?.keys
          .map(({ fingerprint }) => fingerprint)
          .filter((key) => keyring.status(key) === 'revoked') ?? [],
    ),
  };
}
