import { toLatin1 } from '../../crypto/bytes.ts';
import { encodingOf } from '../../crypto/savedText.ts';
import { quoted } from '../../messages/visible.ts';
import { Unsupported } from '../Examination.ts';
import { Damaged } from './elements.ts';

const DECLARED = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']/;

/** The first bytes outweigh the declaration, which editors leave as it is when they save in another encoding. */
export function decode(bytes: Uint8Array): string {
  const declared = DECLARED.exec(toLatin1(bytes.subarray(0, 200)))?.[1] ?? 'utf-8';
  if (/^(iso[-_]?8859-1|latin-?1)$/i.test(declared)) return toLatin1(bytes);
  const decoder = decoderOf(/^utf-?(8|16)/i.test(declared) ? encodingOf(bytes) : declared);
  try {
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw new Damaged(`This XML file is not valid ${decoder.encoding.toUpperCase()} text.`);
  }
}

function decoderOf(label: string): TextDecoder {
  try {
    return new TextDecoder(label, { fatal: true });
  } catch {
    throw new Unsupported(`The encoding ${quoted(label)} is not supported.`);
  }
}
