import { checkDocument } from '../../src/documents/checkDocument.ts';
import { together } from '../../src/documents/knowledge.ts';

/** The verdict, with the signed parts and the codes of the findings beside it. */
export async function check(file, { content, at = new Date(), ...knowledge } = {}) {
  const { verdict, parts } = await checkDocument(new Uint8Array(file), {
    ...together(knowledge),
    content: content && new Uint8Array(content),
    at: new Date(at),
  });
  return { ...verdict, parts, codes: verdict.findings.map(({ code }) => code) };
}
