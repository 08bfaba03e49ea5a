import type { Backup } from '../../../backup/buildBackup.ts';
import type { Restored } from '../../../backup/restoreBackup.ts';
import type { ApprovalIndex, ApprovalQuery, Approvals } from '../../../core/reading/ApprovalIndex.ts';
import type { Audit, Stretch } from '../../../core/reading/audit.ts';
import type { Watch } from '../../../core/reading/scanning.ts';
import type { Hit, Search, SearchIndex } from '../../../core/reading/SearchIndex.ts';
import { CORE, type Core } from '../../../core/stored/Core.ts';
import { readKeyring } from '../../../core/stored/Directory.ts';
import type { Deleted, Loss } from '../../../core/writing/chatDeletion.ts';
import { bytesOf } from '../../../documents/bytesOf.ts';
import type { Knowledge } from '../../../documents/knowledge.ts';
import { checkMedia, type Media } from '../../../messages/body.ts';
import type { Envelope, Party } from '../../../messages/statement.ts';
import type { Checked } from '../../../proof/checkFile.ts';
import type { Plan } from '../../../proof/planning.ts';
import type { Selection } from '../../../proof/selection.ts';
import type { Server } from '../../Server.ts';
import type { Witnessed } from './dateStatement.ts';
import type { Attachment, Enclosure, Glance } from './documentJobs.ts';

export interface JobContext extends Watch {
  /** Opens the Server. A job that does not call it cannot touch stored data. */
  server: () => Promise<Server>;
}

export interface Reliance {
  knowledge: Knowledge;
  verified: string[];
  /** The fingerprints that were given for this very file. */
  awaited: string[];
  /** Also of retired keys, which only a proof can place in time. */
  proofHolders: Record<string, string>;
  content: Blob | undefined;
  at: Date;
  known: Parameters<typeof readKeyring>[0][];
}

export interface Exported {
  file: Blob;
  leftOut: Plan['leftOut'] | undefined;
}

const coreOf = async (job: JobContext): Promise<Core> => (await job.server())[CORE];

interface Indexes {
  words: SearchIndex;
  approvals: ApprovalIndex;
}

const indexes = new WeakMap<Core, Indexes>();

async function indexesOf(job: JobContext): Promise<Indexes> {
  const [core, { SearchIndex }, { ApprovalIndex }] = await Promise.all([
    coreOf(job),
    import('../../../core/reading/SearchIndex.ts'),
    import('../../../core/reading/ApprovalIndex.ts'),
  ]);
  const words = indexes.get(core)?.words ?? new SearchIndex(core);
  const both = indexes.get(core) ?? { words, approvals: new ApprovalIndex(core, words) };
  indexes.set(core, both);
  return both;
}

/** @internal The long work of the app. Arguments and results cross to a worker, so they are plain data. */
export const JOBS = {
  async exportProof(job: JobContext, by: Party, selection: Selection): Promise<Exported> {
    const { buildProof } = await import('../../../proof/buildProof.ts');
    let leftOut: Exported['leftOut'];
    const file = await buildProof(await coreOf(job), by, selection, {
      ...job,
      onLeftOut: (counts) => (leftOut = counts),
    });
    return { file, leftOut };
  },

  async exportTranscript(job: JobContext, user: string, title: string, selection: Selection): Promise<Blob> {
    return (await import('../../../proof/transcript.ts')).buildTranscript(
      await coreOf(job),
      user,
      title,
      selection,
      job,
    );
  },

  async checkFile(
    job: JobContext,
    file: Blob,
    { knowledge, verified, awaited, proofHolders, known, content, at }: Reliance,
  ): Promise<Checked> {
    const [{ checkFile }, { isZip, kindOf }] = await Promise.all([
      import('../../../proof/checkFile.ts'),
      import('../../../documents/kind.ts'),
    ]);
    const head = await bytesOf(file.slice(0, 1_000_000));
    // Stray bytes may stand before a proof, so anything that is no document may be one.
    const holders = isZip(head) || !kindOf(head) ? proofHolders : knowledge.holders;
    const given = { ...knowledge, holders, at, content: content && (await bytesOf(content)) };
    return checkFile(file, {
      ...job,
      given,
      verified,
      awaited,
      known: await Promise.all(known.map(readKeyring)),
    });
  },

  async checkEnclosure(
    job: JobContext,
    enclosure: Enclosure,
    companion: Attachment | undefined,
    knowledge: Knowledge,
  ): Promise<Glance> {
    return (await import('./documentJobs.ts')).checkEnclosure(
      await coreOf(job),
      enclosure,
      companion,
      knowledge,
    );
  },

  async dateStatement(
    job: JobContext,
    user: string,
    chat: string,
    signed: Pick<Envelope, 'statement' | 'signature'>,
  ): Promise<Witnessed | undefined> {
    return (await import('./dateStatement.ts')).dateStatement(await coreOf(job), user, chat, signed);
  },

  async signFile(job: JobContext, by: Party, content: Blob, earlier: Blob | undefined): Promise<Uint8Array> {
    return (await import('./documentJobs.ts')).signDocument(await coreOf(job), by, content, earlier);
  },

  async proofMedia(_: JobContext, file: Blob, media: Media): Promise<Uint8Array> {
    const bundle = await (await import('../../../proof/zip.ts')).openZip(file);
    return checkMedia(media, await bundle.bytes(bundle.pathOf(media)));
  },

  async audit(job: JobContext, share: Stretch[]): Promise<Audit> {
    return (await import('../../../core/reading/audit.ts')).auditShare(await coreOf(job), share, job);
  },

  async search(job: JobContext, search: Search): Promise<Hit[]> {
    return (await indexesOf(job)).words.search(search, job.signal);
  },

  async approvals(job: JobContext, query: ApprovalQuery): Promise<Approvals> {
    return (await indexesOf(job)).approvals.list(query, job);
  },

  async lossOf(job: JobContext, user: string, chat: string): Promise<Loss> {
    return (await import('../../../core/writing/chatDeletion.ts')).lossOf(await coreOf(job), user, chat, job);
  },

  async deleteChat(job: JobContext, user: string, what: Deleted): Promise<void> {
    return (await import('../../../core/writing/chatDeletion.ts')).deleteChat(
      await coreOf(job),
      user,
      what,
      job,
    );
  },

  async backUp(job: JobContext, passphrase: string): Promise<Backup> {
    return (await import('../../../backup/buildBackup.ts')).buildBackup(await coreOf(job), passphrase, job);
  },

  async restore(job: JobContext, file: Blob, passphrase: string): Promise<Restored> {
    return (await import('../../../backup/restoreBackup.ts')).restoreBackup(
      await coreOf(job),
      file,
      passphrase,
      job,
    );
  },
};

export type JobName = keyof typeof JOBS;
export type JobArguments<N extends JobName> =
  Parameters<(typeof JOBS)[N]> extends [JobContext, ...infer Rest] ? Rest : never;
export type JobResult<N extends JobName> = Awaited<ReturnType<(typeof JOBS)[N]>>;

export type JobRunner = <N extends JobName>(
  server: Server,
  name: N,
  args: JobArguments<N>,
  watch: Watch,
) => Promise<JobResult<N>>;
