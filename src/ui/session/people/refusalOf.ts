import { readKeyCode } from '../../../crypto/keyCode.ts';
import { safetyNumber } from '../../../crypto/safetyNumber.ts';
import { quoted } from '../../../messages/visible.ts';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { calledBy } from './calledBy.ts';

const OLD_KEY =
  'This code is for an old key, which has since been replaced or revoked. Have both apps go online, and scan a fresh code.';
const UNSEEN_KEY =
  'This code is for a key that you have not received. Have both apps go online, and scan again. If it stays so, one of you has the wrong key.';
const OTHER_NUMBER =
  'This safety number is not the one here. It is for another chat, or one of you has the wrong key for the other.';

/** Why a scanned text does not confirm the contact's present key. Nothing, if it is their own code or the pair's number. */
export function refusalOf(
  text: string,
  me: Identity,
  contact: Identity,
  users: readonly Identity[],
): string | undefined {
  const belongsTo = (other: Identity | undefined): string =>
    other?.id === me.id
      ? 'This is your own code. Scan the one on their screen.'
      : `This code belongs to another person${other ? `, whom you know as ${quoted(calledBy(me, other))}` : ''}. It is not the code of the contact on this page.`;

  const code = readKeyCode(text);
  if (code) {
    if (code.id !== contact.id) return belongsTo(users.find(({ id }) => id === code.id));
    if (code.fingerprint === contact.key?.fingerprint) return undefined;
    return keysOf(contact).includes(code.fingerprint) ? OLD_KEY : UNSEEN_KEY;
  }
  if (/^\d{60}$/.test(text)) {
    const isOf = (mine: string, theirs: string): boolean => safetyNumber(mine, theirs).join('') === text;
    if (me.key && contact.key && isOf(me.key.fingerprint, contact.key.fingerprint)) return undefined;
    const wasWith = (user: Identity): boolean =>
      keysOf(me).some((mine) => keysOf(user).some((theirs) => isOf(mine, theirs)));
    if (wasWith(contact)) return OLD_KEY;
    const other = users.find(wasWith);
    return other ? belongsTo(other) : OTHER_NUMBER;
  }
  if (text.startsWith('countersign-code/') && !text.startsWith('countersign-code/1/'))
    return 'This code is from a newer Countersign. Update the app, or compare the numbers.';
  const link = /#\/(invite|link)\//.exec(text)?.[1];
  const what = link ? `This is ${link === 'invite' ? 'an invite' : 'a device’s link'}, not` : 'This is not';
  return `${what} a code that confirms someone. Ask them to press your name in their chat, and scan the code there.`;
}

function keysOf({ keyring }: Identity): string[] {
  return keyring?.allKeys.map(({ fingerprint }) => fingerprint) ?? [];
}
