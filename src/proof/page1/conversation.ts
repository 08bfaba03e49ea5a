import { escaped, listed, note, utc } from './html.ts';
import { said } from './said.ts';
import type { Scene } from './Scene.ts';
import type { Line, Row } from './Sheet.ts';

const RELATIONS = new Map([
  ['edit', 'New wording of'],
  ['withdraw', 'About'],
  ['answer', 'Answer to'],
]);

export const DISOWNED = note(
  'The key that signed this was given up, and its owner may have disowned this. A check says whether they did.',
  { caution: true },
);

export const FORWARDED = note(
  'This claims to pass on what someone else signed. Only a check shows whether they did.',
  {
    caution: true,
  },
);

// By kind, since a later release may give these fields to other kinds.
export const asks = ({ content }: Line): boolean =>
  (content?.kind === 'text' || content?.kind === 'file') && content.approval === true;
export const forwards = ({ content }: Line): boolean =>
  (content?.kind === 'text' || content?.kind === 'file') && 'forward' in content;
const replied = ({ content }: Line): string | undefined =>
  content?.kind === 'text' || content?.kind === 'file' || content?.kind === 'voice'
    ? content.replyTo
    : undefined;

export async function* conversation(scene: Scene): AsyncGenerator<string> {
  yield '<h2>The conversation</h2>';
  for (const row of scene.sheet.rows.values()) {
    const { from, time, type } = row.statement;
    const isEvent = type === 'roster' || type === 'leave';
    const side = isEvent ? 'event' : from.id === scene.frame.exporter.id ? 'own' : 'other';
    yield* [
      `<article id="m${row.number}" class="${side}">`,
      `<header>${scene.who(from)}<span>no.&nbsp;${row.number} · ${utc(time)}</span></header>`,
      said(scene, row),
      ...notesOn(scene, row),
      `${(await scene.mayBeDisowned(row)) ? DISOWNED : ''}</article>`,
    ];
  }
}

function* notesOn(scene: Scene, row: Row): Generator<string> {
  const { statement, content, unseen } = row;
  const links = (rows: readonly Row[]): string => listed(rows.map(({ id }) => scene.link(id)));
  const relation = RELATIONS.get(statement.type);
  if (relation) yield note(`${relation} ${scene.link(statement.target)}`);
  if (replied(row)) yield note(`Reply to ${scene.link(replied(row))}`);
  if (asks(row)) yield note('Asks for approval');
  if (row.out) yield note('Its signer had left the group, or been removed, further up', { caution: true });
  if (forwards(row)) yield FORWARDED;
  if (unseen && content)
    yield note(`Written without having seen ${scene.link(unseen.id)}, so no reply to that`);

  const [edits, withdrawals] = [scene.about(row, 'edit'), scene.about(row, 'withdraw')];
  if (edits.length > 0) yield note(`Edited later, in ${links(edits)}`, { caution: true });
  if (withdrawals.length > 0) yield note(`Withdrawn, in ${links(withdrawals)}`, { caution: true });
  const target = statement.type === 'answer' && scene.sheet.rows.get(statement.target ?? '');
  if (target && answersBy(scene, target).get(statement.from.id)?.[1])
    yield note('One of several answers by this person. A check says which one counts.', { caution: true });
  for (const { statement: reaction, content: given } of row.about) {
    if (given?.kind !== 'reaction') continue;
    const deed = given.emoji ? `reacted with ${escaped(given.emoji)}` : 'took a reaction back';
    yield note(`${scene.who(reaction.from)} ${deed}`);
  }
}

const answers = new WeakMap<Row, Map<string, Row[]>>();

/** By user. */
export function answersBy(scene: Scene, version: Row): Map<string, Row[]> {
  const known = answers.get(version);
  if (known) return known;
  const found = new Map<string, Row[]>();
  for (const row of scene.about(version, 'answer')) {
    const own = found.get(row.statement.from.id) ?? [];
    own.push(row);
    found.set(row.statement.from.id, own);
  }
  answers.set(version, found);
  return found;
}
