import { answersBy, asks, DISOWNED, FORWARDED, forwards } from './conversation.ts';
import { isolated, listed, note, utc } from './html.ts';
import { said, seal } from './said.ts';
import type { Scene } from './Scene.ts';
import type { Row } from './Sheet.ts';

const UNASKED = note(
  'Its first wording is withheld, so nothing here shows that it asked for approval, or what came with it.',
  { caution: true },
);

/** Each wording that was answered, and the last of each request. Whatever is not plain is left to a check. */
export async function* approvals(scene: Scene): AsyncGenerator<string> {
  let any = false;
  for (const request of scene.sheet.rows.values()) {
    if (!['text', 'voice', 'file'].includes(request.statement.type)) continue;
    if (!asks(request) && request.content) continue;
    const versions = [request, ...scene.about(request, 'edit')];
    for (const version of versions) {
      if (answersBy(scene, version).size === 0 && !(asks(request) && version === versions.at(-1))) continue;
      if (!any) yield '<h2>Approvals</h2>';
      any = true;
      yield* [
        '<section class="request">',
        ...(await parts(scene, versions, version)).filter(Boolean),
        '</section>',
      ];
    }
  }
}

async function parts(scene: Scene, [request, ...edits]: readonly Row[], version: Row): Promise<string[]> {
  if (!request) return [];
  const { from, to, time } = version.statement;
  const whom = to.roster === undefined ? scene.who(to) : `the group ${isolated(to.name)}`;
  const { content: original } = request;
  const { content: wording } = version;
  const content =
    original?.kind === 'file' && wording?.kind === 'edit' ? { ...original, text: wording.text } : wording;
  const answers = [...answersBy(scene, version).values()];
  const others =
    edits.length > 0 ? ` It has ${edits.length + 1} wordings, and an answer covers only its own.` : '';
  const withdrawals = scene.about(request, 'withdraw').map(({ id }) => scene.link(id));
  return [
    `<p>${scene.who(from)} ${original ? `asked ${whom} to approve this` : `wrote this to ${whom}`} <span class="soft">(${scene.link(version.id)}, ${utc(time)})</span></p>`,
    `<blockquote>${said(scene, { ...version, content })}</blockquote>`,
    original ? '' : UNASKED,
    forwards(version) ? FORWARDED : '',
    (await scene.mayBeDisowned(version)) ? DISOWNED : '',
    ...(await Promise.all(answers.map((own) => outcome(scene, own)))),
    answers.length === 0 ? '<p>This proof holds no answer to it.</p>' : '',
    others && note(`The request was edited: see ${scene.link(request.id)}.${others}`, { caution: true }),
    withdrawals.length > 0
      ? note(`The request was withdrawn, in ${listed(withdrawals)}.`, { caution: true })
      : '',
  ];
}

async function outcome(scene: Scene, own: readonly Row[]): Promise<string> {
  const [first, second] = own;
  if (!first) return '';
  const { from, time } = first.statement;
  const where = listed(own.map(({ id }) => scene.link(id)));
  const doubt = (html: string): string => `<p>${scene.who(from)} <span class="caution">${html}</span></p>`;
  if (second) return doubt(`answered more than once, in ${where}. A check says which answer counts.`);
  if (first.content?.kind !== 'answer') return doubt(`answered in ${where}, but what they said is withheld.`);
  if (first.out) return doubt(`answered in ${where}, but an earlier message takes them out of the group.`);
  if (scene.sheet.people.get(from.id)?.broken)
    return doubt(
      `answered in ${where}, but not all that they signed is here. A check says whether that counts.`,
    );
  const disowned = (await scene.mayBeDisowned(first)) ? DISOWNED : '';
  return `<p>${scene.who(from)} ${seal(first.content.answer)} <span class="soft">(${where}, ${utc(time)})</span></p>${disowned}`;
}
