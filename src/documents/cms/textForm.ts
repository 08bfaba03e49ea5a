import type { Bytes } from '../../crypto/bytes.ts';
import { Examination, type Given } from '../Examination.ts';
import { withCrLf } from '../lineEnds.ts';
import { checkSignedData } from './signedData.ts';
import type { SignedData } from './structure.ts';

/** Text is usually signed with CRLF, whatever its own line ends. Gives that form only if it is the one that holds. */
export async function signedForm(data: SignedData, content: Bytes, given: Given): Promise<Bytes> {
  if (content.includes(0)) return content;
  const text = withCrLf(content);
  if (text.length === content.length) return content;
  return (await checkSignedData(data, new Examination(given), { content: text })) ? text : content;
}
