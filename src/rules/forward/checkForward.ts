import { verify } from '../../crypto/signature.ts';
import { expected } from '../../error.ts';
import {
  asksApproval,
  claimsForward,
  isComposed,
  mediaOf,
  textOf,
  type Content,
  type FileMedia,
} from '../../messages/body.ts';
import type { Keyring } from '../../messages/Keyring.ts';
import { quoted } from '../../messages/visible.ts';
import type { History, Spoken } from '../history.ts';
import { notAllowed, rightsFault } from '../rights.ts';
import { standingOf } from '../standing.ts';
import { toThread } from '../thread.ts';
import { historyOf, open, type Opened } from './carried.ts';
import { MOST, parseForward, tooMany } from './format.ts';
import type { Doubt, ForwardCheck, Forwarded, ForwardedSigner, Signing } from './Forwarded.ts';
import { forwardText } from './forwardText.ts';
import { readHistories, withKnown } from './keyrings.ts';

/**
 * Nothing for an ordinary message. Give it a thread's content, so that an edited forward is one. `known` are the
 * reader's own key histories: they can cast doubt on a statement, and have no say in whether the forward is forged.
 */
export async function checkForward(
  content: Content,
  known: readonly Keyring[],
): Promise<ForwardCheck | undefined> {
  if (!claimsForward(content)) return undefined;
  try {
    return { original: (await openForward(content, known)).original };
  } catch (error) {
    return { fault: expected(error).message };
  }
}

/** As `checkForward`, but it throws the fault, and also gives what is needed to pass the original on. */
export async function openForward(
  content: Content,
  known: readonly Keyring[],
): Promise<{ original: Forwarded; statements: Opened[]; keyrings: Keyring[] }> {
  const forward = parseForward('forward' in content ? content.forward : undefined);
  const statements = await Promise.all(forward.statements.map(open));
  const [first, ...annotations] = statements;
  if (!first || !isComposed(first.statement.type)) throw notAllowed('It holds no message.');
  checkParties(statements);
  await checkBelonging(first, annotations);
  checkFace(content, first, annotations);
  const carried = await readHistories(forward);
  await checkSignatures(statements, carried);
  const keyrings = withKnown(carried, known);
  const original = await describe(first, annotations, keyrings, known);
  return { original, statements, keyrings };
}

function checkParties(statements: readonly Spoken[]): void {
  const names = new Map<string, string>();
  for (const { from, to } of statements.map(({ statement }) => statement)) {
    for (const { id, name } of to.roster === undefined ? [from, to] : [from]) {
      if ((names.get(id) ?? name) !== name) throw notAllowed('Someone in it goes by two names.');
      names.set(id, name);
    }
    if (statements.filter(({ statement }) => statement.from.id === from.id).length > MOST.byOne)
      throw tooMany();
  }
}

/** Each further statement is an edit, a withdrawal or an answer that its signer had the right to make. */
async function checkBelonging(first: Spoken, annotations: readonly Spoken[]): Promise<void> {
  const all = new Map([first, ...annotations].map(({ id, statement }) => [id, statement]));
  if (all.size <= annotations.length) throw notAllowed('It holds a statement twice.');
  for (const each of annotations) {
    const { type, prev } = each.statement;
    const target = all.get(each.statement.target ?? '');
    if (!target || !['edit', 'withdraw', 'answer'].includes(type))
      throw notAllowed('It holds a statement that is about something else.');
    if (type === 'answer' && !asksApproval(first.content))
      throw notAllowed('It holds an answer to a message that asked for none.');
    const fault = await rightsFault(each, { target, prev: all.get(prev ?? '') });
    if (fault) throw fault;
  }
  const { versions } = await toThread(historyOf([first, ...annotations]), first, annotations);
  const edits = annotations.filter(({ statement }) => statement.type === 'edit');
  if (edits.some((edit, index) => edit !== versions[index + 1]))
    throw notAllowed('Its edits are out of order.');
}

/** What a reader sees who does not check must be just what the signatures give. */
function checkFace(content: Content, first: Spoken, annotations: readonly Spoken[]): void {
  if (asksApproval(content) || 'replyTo' in content)
    throw notAllowed('A forward cannot itself ask for approval or reply to a message.');
  if (textOf(content) !== forwardText(first, annotations))
    throw notAllowed('Its words are not those that were signed.');
  const [shown, signed]: (FileMedia | undefined)[] = [mediaOf(content), mediaOf(first.content)];
  const fields = ['sha256', 'size', 'type', 'name', 'width', 'height'] as const;
  if (fields.some((field) => shown?.[field] !== signed?.[field]))
    throw notAllowed('Its recording or file is not the one that was signed.');
}

async function checkSignatures(statements: readonly Opened[], carried: readonly Keyring[]): Promise<void> {
  if (carried.some(({ user }) => !statements.some(({ statement }) => statement.from.id === user)))
    throw notAllowed('It holds the keys of someone who signed nothing in it.');
  await Promise.all(
    statements.map(async ({ statement: { from, key }, carried: { statement, signature } }) => {
      const [found] = carried.flatMap((each) => (each.user === from.id && each.find(key)) || []);
      if (!found || !(await verify(found, statement, signature)))
        throw notAllowed(`What it gives as the word of ${quoted(from.name)} does not have their signature.`);
    }),
  );
}

async function describe(
  first: Spoken,
  annotations: readonly Spoken[],
  keyrings: readonly Keyring[],
  known: readonly Keyring[],
): Promise<Forwarded> {
  const history = historyOf([first, ...annotations]);
  const doubts = new Map<string, Doubt | undefined>();
  async function judged(each: Spoken): Promise<Spoken> {
    const keyring = keyrings.find(({ user }) => user === each.statement.from.id);
    if (!keyring) return each;
    const { dispute, restsOn } = await standingOf(history, each, keyring);
    const shown = await Promise.all(restsOn.map((tip) => isShownToLead(history, each.id, tip)));
    const key = keyring.status(each.statement.key) === 'revoked' ? 'revoked' : 'replaced';
    if (dispute) doubts.set(each.id, { standing: 'disputed', key: dispute.key });
    else if (shown.includes(false)) doubts.set(each.id, { standing: 'unconfirmed', key });
    return { ...each, dispute };
  }
  const thread = await toThread(history, await judged(first), await Promise.all(annotations.map(judged)));
  const signing = ({ id, statement: { from, key, time } }: Spoken): Signing => {
    const doubt = doubts.get(id);
    return { id, from, key, time, ...(doubt && { doubt }) };
  };
  return {
    ...signing(first),
    statement: first.statement,
    to: first.statement.to,
    content: withoutForward(thread.content),
    versions: thread.versions.map((each) => ({ ...signing(each), text: textOf(each.content) })),
    ...(thread.withdrawal && { withdrawal: signing(thread.withdrawal) }),
    answers: thread.answers.flatMap(({ first: counted, answer, current, version }) => {
      const number = thread.versions.findIndex(({ id }) => id === version) + 1;
      return counted.slice(0, 1).map((each) => ({ ...signing(each), answer, current, version: number }));
    }),
    signers: signersOf([first, ...annotations], keyrings, known),
  };
}

/** A thief could sign an early place in a chain anew, so only links from the statement that is stood by settle it. */
async function isShownToLead(history: History, id: string, tip: string): Promise<boolean> {
  for (let at: string | null | undefined = tip; at; at = (await history.find(at))?.prev)
    if (at === id) return true;
  return false;
}

/** A forward inside a forward is not opened: it is its sender's own words. */
function withoutForward(content: Content): Content {
  if (content.kind !== 'text' && content.kind !== 'file') return content;
  const { forward: _, ...own } = content;
  return own;
}

function signersOf(
  statements: readonly Spoken[],
  keyrings: readonly Keyring[],
  known: readonly Keyring[],
): ForwardedSigner[] {
  const parties = new Map(statements.map(({ statement: { from } }) => [from.id, from]));
  return [...parties.values()].map((party) => {
    const keys = keyrings.find(({ user }) => user === party.id)?.keys.map((key) => key.fingerprint) ?? [];
    const others = [...keyrings, ...known].filter(({ user }) => user !== party.id);
    const borrows = keys.slice(1).some((key) => others.some((other) => other.findAnywhere(key)));
    return { ...party, keys, borrows };
  });
}
