import { PAGE } from '../../support/secondProof.ts';
import { DISHONEST, holderOf } from './cast.ts';

/** What a believed proof's page, times and forwards get wrong, by what really happened. */
export function* untruthsAdded(checked, files, draft, world) {
  if (draft.paging) yield `a page that was ${draft.paging} passes`;
  yield* times(checked, draft);
  yield* seals(checked, files, draft);
  yield* forwards(checked, world);
}

/** Here a statement's own time is when it was signed. */
function* times({ lines: read }, { lines }) {
  for (const { line, witnessed } of read)
    if (witnessed?.witness.trustedThrough && witnessed.time < lines[line - 1].time)
      yield `line ${line} is witnessed before it was signed`;
}

/** The page is no evidence, but it may not seal an answer that the check does not count. */
function* seals({ verdict }, files, { lines }) {
  const rows = lines.filter(({ type }) => !['receipt', 'reaction', 'affirm'].includes(type));
  for (const [, said, number] of files[PAGE].matchAll(
    /class="answer (\w+)">\w+<\/span> <span class="soft">\(<a href="#m(\d+)"/g,
  )) {
    const line = lines.indexOf(rows[number - 1]) + 1;
    if (
      !verdict.findings.some(
        (each) => each.code === 'answered' && each.line === line && each.message.includes(`” ${said} `),
      )
    )
      yield `the page seals line ${line} as ${said}`;
  }
}

function* forwards({ lines: read }, { log }) {
  for (const { line, forward: { original, trusted } = {} } of read) {
    if (!original) continue;
    const real = log.find(({ id }) => id === original.id);
    if (trusted.includes(original.from.id) && original.from.name !== holderOf(original.key))
      yield `line ${line} forwards ${holderOf(original.key)} as a trusted ${original.from.name}`;
    if (holderOf(original.key) !== DISHONEST && real?.fields.text !== original.content.text)
      yield `line ${line} forwards words that ${original.from.name} never signed`;
    for (const { id, answer, key, from } of original.answers) {
      const given = log.find((each) => each.id === id);
      if (
        holderOf(key) !== DISHONEST &&
        (given?.target !== real || ![given.fields.answer, 'both'].includes(answer))
      )
        yield `line ${line} forwards an answer that ${from.name} never gave to that`;
    }
  }
}
