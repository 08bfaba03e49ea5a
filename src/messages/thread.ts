import { CountersignError } from '../error.ts';
import { asksApproval, isComposed, type Content } from './body.ts';
import { chatOf } from './chain.ts';
import type { Party, Statement } from './statement.ts';

/** A statement whose signature holds, with what it says. */
export interface Spoken {
  id: string;
  statement: Statement;
  content: Content;
}

/** Something tied to one version of a message. */
interface Response {
  from: Party;
  /** Whether that is the newest version. */
  current: boolean;
}

/** A message with all that was later signed about it. */
export interface Thread {
  /** The original, then each edit. */
  versions: Spoken[];
  latest: Spoken;
  /** The original's content with the newest text. */
  content: Content;
  withdrawn: boolean;
  reactions: (Response & { emoji: string })[];
  answers: (Response & { answer: 'approved' | 'declined' })[];
}

/** Why a statement may not be about this target, if it may not. */
export function targetFault({ type, from, to }: Statement, target: Statement): string | undefined {
  const own = from.id === target.from.id;
  if (chatOf({ from, to }) !== chatOf(target)) return 'It is about a message of another chat.';
  switch (type) {
    case 'edit':
    case 'withdraw':
      if (!own) return `Only its author can ${type} a message.`;
      return isComposed(target.type) && (type === 'withdraw' || target.type !== 'voice')
        ? undefined
        : `This kind of message takes no ${type}.`;
    case 'answer':
    case 'reaction':
      if (own && type === 'answer') return 'Nobody can answer their own request.';
      return isComposed(target.type) || target.type === 'edit'
        ? undefined
        : `This kind of message takes no ${type}.`;
    default:
      return undefined;
  }
}

export function checkTarget(statement: Statement, target: Statement): void {
  const fault = targetFault(statement, target);
  if (fault) throw new CountersignError('not-allowed', fault);
}

/** `notes` are in order of arrival. One that its signer had no right to make is ignored. */
export function toThread(original: Spoken, notes: readonly Spoken[]): Thread {
  const versions = [original];
  const reactions = new Map<string, { note: Spoken; emoji: string }>();
  const answers = new Map<string, { note: Spoken; answer: 'approved' | 'declined' }>();
  let withdrawn = false;

  for (const note of notes) {
    const { statement, content } = note;
    const target = versions.find(({ id }) => id === statement.target);
    if (!target || targetFault(statement, target.statement)) continue;
    const key = `${statement.from.id} ${target.id}`;
    if (statement.type === 'edit') versions.push(note);
    if (statement.type === 'withdraw') withdrawn = true;
    if (content.kind === 'reaction') reactions.set(key, { note, emoji: content.emoji });
    // A word once given stands: a second answer to the same version does not replace the first.
    if (content.kind === 'answer' && asksApproval(original.content) && !answers.has(key))
      answers.set(key, { note, answer: content.answer });
  }

  const latest = versions.at(-1) ?? original;
  const response = ({ statement }: Spoken): Response => ({
    from: statement.from,
    current: statement.target === latest.id,
  });
  return {
    versions,
    latest,
    content: edited(original.content, latest.content),
    withdrawn,
    reactions: [...reactions.values()].flatMap(({ note, emoji }) =>
      emoji ? { ...response(note), emoji } : [],
    ),
    answers: [...answers.values()].map(({ note, answer }) => ({ ...response(note), answer })),
  };
}

function edited(original: Content, latest: Content): Content {
  if (latest.kind === 'absent') return latest;
  if (original.kind === 'absent' && latest.kind === 'edit') return { kind: 'text', text: latest.text };
  const editable = original.kind === 'text' || original.kind === 'file';
  return editable && latest.kind === 'edit' ? { ...original, text: latest.text } : original;
}
