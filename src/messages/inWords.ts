import type { Content } from './body.ts';
import { lengthLabel } from './duration.ts';
import type { Roster } from './roster.ts';
import type { Statement } from './statement.ts';
import { quoted, visible } from './visible.ts';

/** What a statement says or, if it is not text, what it is. */
export function inWords({ statement, content }: { statement: Statement; content: Content }): string {
  switch (content.kind) {
    case 'text':
    case 'edit':
      return content.text;
    case 'voice':
      return `Voice message, ${lengthLabel(content.media.duration)}`;
    case 'file':
      return [`File: ${visible(content.media.name ?? 'unnamed')}`, content.text].filter(Boolean).join('\n');
    case 'withdraw':
      return 'Withdrew a message';
    case 'reaction':
      return content.emoji ? `Reacted with ${content.emoji}` : 'Took a reaction back';
    case 'answer':
      return content.answer === 'approved' ? 'Approved' : 'Declined';
    case 'receipt':
      return 'Read receipt';
    case 'roster':
      return rosterChange(statement, content);
    case 'leave':
      return 'Left the group';
    case 'affirm':
      return 'Stands by what they signed with an earlier key, up to there';
    case 'absent':
      return 'Erased from this device';
    case 'unknown':
      return 'This message needs a newer version of Countersign.';
  }
}

const RELATIONS: Partial<Record<string, string>> = {
  edit: 'Edit of',
  withdraw: 'Withdrawal of',
  reaction: 'Reaction to',
  answer: 'Answer to',
  affirm: 'Affirms',
};

/** How a statement relates to an earlier one, and that one's id. */
export function relationOf({
  statement,
  content,
}: {
  statement: Statement;
  content: Content;
}): { label: string; id: string } | undefined {
  if (statement.target) return { label: RELATIONS[statement.type] ?? 'About', id: statement.target };
  return 'replyTo' in content && content.replyTo ? { label: 'Reply to', id: content.replyTo } : undefined;
}

function rosterChange({ from, to }: Statement, { name, members, added, removed, renamed }: Roster): string {
  const names = (parties: Roster['members']): string => parties.map((party) => quoted(party.name)).join(', ');
  const joined = members.filter(({ id }) => added.includes(id) && id !== from.id);
  const others = removed.filter(({ id }) => id !== from.id);
  if (to.roster === null)
    return `Created the group ${quoted(name)}${joined.length > 0 ? ` with ${names(joined)}` : ''}`;
  const changes = [
    renamed && `Renamed the group to ${quoted(name)}`,
    joined.length > 0 && `Added ${names(joined)}`,
    others.length > 0 && `Removed ${names(others)}`,
    others.length < removed.length && 'Left the group',
  ];
  return changes.filter(Boolean).join('. ') || 'Confirmed the roster';
}
