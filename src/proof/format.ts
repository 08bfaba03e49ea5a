import * as v from 'valibot';
import type { Media } from '../messages/body.ts';
import { Count, Sha256, Time, type Format } from '../messages/canonical.ts';
import { mediaExtension } from '../messages/mediaExtension.ts';
import { PartySchema } from '../messages/statement.ts';

export const PROOF_VERSION = 'countersign-proof/1';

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
} as const;

export const MAX_PROOF_KEYS = 2000;

/** The checker holds these files whole, so it has a limit for each in bytes, and one for all in lines. */
export const WHOLE_FILES: Record<string, number> = {
  [FILES.keyRecords]: 20_000_000,
  [FILES.keySignatures]: 4_000_000,
  [FILES.certificates]: 4_000_000,
  [FILES.manifest]: 50_000_000,
};
export const MAX_WHOLE_LINES = 10_000;

export const keyPath = (fingerprint: string): string => `keys/${fingerprint}.pem`;
export const mediaPath = ({ sha256, type }: Media): string => `media/${sha256}.${mediaExtension(type)}`;

const ManifestSchema = v.strictObject({
  v: v.literal(PROOF_VERSION),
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
});

export type Manifest = v.InferOutput<typeof ManifestSchema>;

export const MANIFEST: Format<Manifest> = {
  name: 'manifest',
  code: 'malformed-statement',
  maxLength: 50_000_000,
  schema: ManifestSchema,
};
