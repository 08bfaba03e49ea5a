import type { Core } from '../../core/stored/Core.ts';
import { deliver, type Route } from '../../core/writing/sending.ts';
import { asksApproval } from '../../messages/body.ts';
import { checkText } from '../../messages/limits.ts';
import { notAllowed } from '../../rules/rights.ts';
import type { Thread } from '../../rules/thread.ts';
import { stringIn, wrongArgument } from './arguments.ts';
import { findItem } from './findItem.ts';
import { openWayTo } from './openWayTo.ts';
import { shownVersions } from './shownVersions.ts';

const EMOJI = /^[\p{Extended_Pictographic}\p{Emoji_Component}]{0,12}$/u;

export async function edit(core: Core, route: Route, id: string, text: unknown): Promise<void> {
  checkText(stringIn(text, 'text'));
  await annotate(core, route, id, 'edit', { text }, idOf);
}

export async function withdraw(core: Core, route: Route, id: string): Promise<void> {
  await annotate(core, route, id, 'withdraw', {}, idOf);
}

export async function react(core: Core, route: Route, id: string, emoji: unknown): Promise<void> {
  if (!EMOJI.test(stringIn(emoji, 'emoji'))) throw wrongArgument('emoji', 'an emoji, or empty');
  await annotate(core, route, id, 'reaction', { emoji }, ({ latest }) => latest.id);
}

export async function answer(core: Core, route: Route, id: string, answer: unknown): Promise<void> {
  if (answer !== 'approved' && answer !== 'declined')
    throw wrongArgument('answer', '“approved” or “declined”');
  await annotate(core, route, id, 'answer', { answer }, ({ content, latest, answers }) => {
    if (!asksApproval(content)) throw notAllowed('This message does not ask for approval, or was erased.');
    if (latest.id !== id && latest.id !== shownVersions(core, route.from.id).get(id))
      throw notAllowed('This request has been edited. Read the new version before you answer.');
    if (answers.some(({ from, current, disputed }) => current && !disputed && from.id === route.from.id))
      throw notAllowed('You have already answered this version.');
    return latest.id;
  });
}

/** The thread is read during the turn, when nothing that arrives can change it. */
async function annotate(
  core: Core,
  route: Route,
  id: string,
  type: string,
  fields: object,
  targetIn: (thread: Thread) => string,
): Promise<string> {
  await findItem(core, route, id, 'id');
  await openWayTo(core, route);
  return deliver(core, route, async () => {
    const { thread } = await findItem(core, route, id, 'id');
    if (!thread) throw notAllowed('This message no longer passes its check.');
    if (thread.withdrawn) throw notAllowed('This message has been withdrawn.');
    return { type, fields, target: targetIn(thread) };
  });
}

function idOf({ versions, latest }: Thread): string {
  return (versions[0] ?? latest).id;
}
