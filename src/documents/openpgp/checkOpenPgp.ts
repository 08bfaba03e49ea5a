import type { Key } from 'openpgp';
import { sameBytes, toText, type Bytes } from '../../crypto/bytes.ts';
import type { Examination } from '../Examination.ts';
import { withCrLf, withLf } from '../lineEnds.ts';
import { blocksOf } from './armour.ts';
import { checkSignature } from './checkSignature.ts';
import { contentsOf, type Contents, type Signed } from './contents.ts';
import { keyringOf } from './keyring.ts';
import { library } from './library.ts';
import { fullAllowance, OverLimit } from './limits.ts';

const DAMAGED_ARMOUR = 'An OpenPGP block is damaged: cut short, changed, or its lines joined or indented.';

export async function checkOpenPgp(bytes: Bytes, exam: Examination): Promise<void> {
  const { blocks, damaged, outside } = blocksOf(bytes);
  if (damaged) exam.fault('unchecked', 'damaged', DAMAGED_ARMOUR);
  if (blocks.length === 0) return;

  const allowance = fullAllowance();
  const contents: Contents[] = [];
  for (const block of blocks) {
    try {
      contents.push(await contentsOf(block, allowance));
    } catch (error) {
      if (error instanceof OverLimit) throw error;
      exam.unread(error, 'The OpenPGP data is damaged, or has something added to it.');
    }
  }
  for (const { form } of contents) nameUnsigned(exam, form);
  const signed = contents.filter((each) => 'signatures' in each);
  if (signed.length === 0) return;

  if (outside.trim() || signed.length < contents.length)
    exam.note('partly-signed', 'There is text outside the signed block. It is not signed.');
  if (blocks.some(({ commented }) => commented))
    exam.note('partly-signed', 'The comment lines in an OpenPGP block are not signed.');
  // A library that fails to load must not be taken for keys that cannot be read.
  await library();
  const keyring = await keyringOf(exam.given.openPgpKeys);
  for (const [index, each] of signed.entries())
    await checkSigned(each, signed.length > 1 ? ` in block ${index + 1}` : '', keyring, exam);
  refuseOtherContent(signed, exam);
}

function nameUnsigned(exam: Examination, form: Contents['form']): void {
  if (form === 'key') exam.note('key', 'This holds an OpenPGP key. A key is not a signed document.');
  if (form === 'revocation') exam.note('key', 'This holds the revocation of an OpenPGP key.');
  if (form === 'encrypted')
    exam.fault(
      'unchecked',
      'encrypted',
      'This OpenPGP message is encrypted, so no signature in it can be checked.',
    );
}

async function checkSigned(signed: Signed, where: string, keyring: Key[], exam: Examination): Promise<void> {
  const data = signed.form === 'detached' ? exam.given.content : signed.data;
  if (!data) {
    exam.fault(
      'unchecked',
      'content-needed',
      'This is a detached signature. The file that it signs is needed too.',
    );
    return;
  }
  const what = {
    detached: 'The separate file',
    cleartext: 'The signed text',
    inline: 'The enclosed content',
  };
  const target = {
    data: signed.form === 'cleartext' ? withCrLf(data) : data,
    covers: what[signed.form] + where,
  };
  const modes = new Set<string | undefined>();
  for (const body of signed.signatures) {
    try {
      modes.add(await checkSignature(body, target, keyring, exam));
    } catch (error) {
      exam.unread(error, 'An OpenPGP signature is damaged.');
    }
  }
  if (signed.form === 'detached' || !(modes.has('text') || modes.has('binary'))) return;
  // A signature in text mode does not fix the line ends.
  const bytes = modes.has('binary') ? data : withLf(data);
  if (modes.has('text') || isText(bytes))
    exam.addPart({ label: `Signed text${where}`, extension: 'txt', bytes });
  else exam.addPart({ label: `Signed content${where}`, bytes });
}

/** Otherwise any signed message, passed off as a detached signature, would seem to vouch for any file. */
function refuseOtherContent(signed: Signed[], exam: Examination): void {
  const { content } = exam.given;
  if (content && !signed.some((each) => each.form === 'detached' || sameBytes(each.data, content)))
    exam.fault(
      'unchecked',
      'not-detached',
      'This signature is over content of its own, not over the separate file.',
    );
}

function isText(bytes: Bytes): boolean {
  try {
    return !/^%PDF-|(?![\t\n\r\f])\p{Cc}/u.test(toText(bytes));
  } catch {
    return false;
  }
}
