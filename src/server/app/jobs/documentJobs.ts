import type { Core } from '../../../core/stored/Core.ts';
import { withId } from '../../../core/stored/Directory.ts';
import { loadMedia } from '../../../core/stored/media.ts';
import { toBytes, type Bytes } from '../../../crypto/bytes.ts';
import { bytesOf } from '../../../documents/bytesOf.ts';
import { mayBeSigned } from '../../../documents/kind.ts';
import type { Knowledge } from '../../../documents/knowledge.ts';
import type { FileMedia } from '../../../messages/body.ts';
import type { Party } from '../../../messages/statement.ts';
import { hasFinding, type Verdict } from '../../../messages/verdict.ts';

export interface Attachment {
  /** Of its statement. */
  id: string;
  media: FileMedia;
}

/** What a message holds that may be signed. */
export type Enclosure = Attachment | { text: string };

export interface Glance {
  /** Absent for an ordinary file. */
  verdict?: Verdict;
  /** What it was checked against, if it is a detached signature. */
  companion?: Attachment;
}

async function enclosedBytes(core: Core, enclosure: Enclosure): Promise<Bytes> {
  return 'text' in enclosure ? toBytes(enclosure.text) : loadMedia(core, enclosure.id, enclosure.media);
}

/** An ordinary file loads no checker. */
export async function checkEnclosure(
  core: Core,
  enclosure: Enclosure,
  companion: Attachment | undefined,
  knowledge: Knowledge,
): Promise<Glance> {
  const bytes = await enclosedBytes(core, enclosure);
  if (!mayBeSigned(bytes)) return {};
  const { checkDocument } = await import('../../../documents/checkDocument.ts');
  const given = { ...knowledge, at: new Date() };
  const { verdict } = await checkDocument(bytes, given);
  if (!companion || !hasFinding(verdict, 'content-needed')) return { verdict };
  const content = await enclosedBytes(core, companion);
  return { verdict: (await checkDocument(bytes, { ...given, content })).verdict, companion };
}

export async function signDocument(
  core: Core,
  by: Party,
  content: Blob,
  earlier: Blob | undefined,
): Promise<Bytes> {
  const [{ signFile }, { signatoryOf }] = await Promise.all([
    import('../../../documents/cms/signFile.ts'),
    import('../../../documents/certificates/signatory.ts'),
  ]);
  const me = withId(await core.directory.all(), 'sender', by);
  const bytes = await bytesOf(content);
  return signFile(await signatoryOf(core, me), bytes, earlier && (await bytesOf(earlier)));
}
