import * as v from 'valibot';
import type { Media } from '../messages/body.ts';
import { Count, Sha256, Time, type Format } from '../messages/canonical.ts';
import { mediaExtension } from '../messages/mediaExtension.ts';
import { PartySchema } from '../messages/statement.ts';

export const PROOF_VERSION = 'countersign-proof/2';
/** How the page is drawn: by `page1/`. */
export const PAGE_VERSION = 1;

export const FILES = {
  manifest: 'manifest.json',
  manifestSignature: 'manifest.sig',
  statements: 'statements.jsonl',
  signatures: 'signatures.txt',
  bodies: 'bodies.jsonl',
  keyRecords: 'key-records.jsonl',
  keySignatures: 'key-signatures.txt',
  certificates: 'certificates.pem',
  readme: 'README.txt',
  page: 'conversation.html',
  stamps: 'stamps.jsonl',
  stampLists: 'stamp-lists.txt',
} as const;

export const MAX_PROOF_KEYS = 2000;
export const MAX_PROOF_STAMPS = 200_000;
export const MAX_PROOF_TOKENS = 500;

/** The checker holds these files whole, so it has a limit for each in bytes, and one for all in lines. */
export const WHOLE_FILES: Record<string, number> = {
  [FILES.keyRecords]: 20_000_000,
  [FILES.keySignatures]: 4_000_000,
  [FILES.certificates]: 4_000_000,
  [FILES.manifest]: 50_000_000,
};
export const MAX_WHOLE_LINES = 10_000;

export const keyPath = (fingerprint: string): string => `keys/${fingerprint}.pem`;
export const tokenPath = (stamp: string): string => `timestamps/${stamp}.tsr`;
export const mediaPath = ({ sha256, type }: Media): string => `media/${sha256}.${mediaExtension(type)}`;

const common = {
  exporter: PartySchema,
  key: Sha256,
  time: Time,
  chat: v.pipe(v.string(), v.maxLength(200)),
  /** `chat` claims that nothing was left off either end. */
  scope: v.picklist(['chat', 'range']),
  count: v.pipe(Count, v.minValue(1)),
  /** The lines whose bodies are left out. */
  withheld: v.array(Count),
  /** The hash of every other file but the manifest's own signature. */
  files: v.record(v.pipe(v.string(), v.maxLength(100)), Sha256),
};

const ManifestSchema = v.variant('v', [
  v.strictObject({ ...common, v: v.literal('countersign-proof/1') }),
  v.strictObject({ ...common, v: v.literal(PROOF_VERSION), page: v.literal(PAGE_VERSION) }),
]);

export type Manifest = v.InferOutput<typeof ManifestSchema>;

export const MANIFEST: Format<Manifest> = {
  name: 'manifest',
  code: 'malformed-statement',
  maxLength: 50_000_000,
  schema: ManifestSchema,
};
