import { sha256 } from '../../../crypto/sha256.ts';
import { removeMetadata } from '../../../metadata/removeMetadata.ts';
import type { Drafts } from '../../../server/app/Drafts.ts';
import type { Watch } from '../../../server/app/vocabulary.ts';
import { describeFile } from './describeFile.ts';

/** A signature is for ever, so a picture loses its metadata first. The original waits beside it, in case it is wanted. */
export async function prepareFile(file: File, watch: Watch): Promise<Parameters<Drafts['attach']>[0]> {
  const original = await describeFile(file, watch);
  const removal = removeMetadata(original.bytes, file);
  if (removal?.finding !== 'removed') return { ...original, privacy: removal?.finding };
  const { bytes } = removal;
  const media = { ...original.media, size: bytes.length, sha256: await sha256(bytes) };
  return { media, bytes, privacy: 'removed', original };
}
