import { toBytes, type Bytes } from '../../crypto/bytes.ts';
import type { Examination, Judged } from '../Examination.ts';
import { judgeCertificate } from '../x509/judge.ts';
import { Pki, type Carried } from '../x509/Pki.ts';
import { checkSignerInfo, valuesOf } from './signerInfo.ts';
import { ATTRIBUTES, readSignedData, type SignedData } from './structure.ts';
import { checkSignatureTimestamp } from './timestamp.ts';

export interface Covered {
  content: Bytes;
  /** From the file around the signature. */
  carried?: Carried;
  /** What is said of each signer, unless their signature says otherwise. */
  signer?: Partial<Judged>;
}

/** Checks every signer over the given content, and says whether all of them hold. */
export async function checkSignedData(
  source: Bytes | SignedData,
  exam: Examination,
  { content, carried, signer }: Covered,
): Promise<boolean> {
  const data = 'signerInfos' in source ? source : readSignedData(source);
  if (data.signerInfos.length === 0)
    exam.fault('unchecked', 'damaged', 'A signature in this file has no signer.');
  const pki = await Pki.of(exam.given, data, carried);
  let held = 0;
  for (const der of data.signerInfos) {
    await exam.attempt(async () => {
      const found = await checkSignerInfo(der, { type: data.contentType, bytes: content }, pki, exam);
      if (!found) return;
      const { certificate, info, claimedTime } = found;
      const [token] = valuesOf(info.unsignedAttrs, ATTRIBUTES.timestamp);
      const stamped =
        token &&
        (await exam.attempt(() =>
          checkSignatureTimestamp(token, toBytes(info.signature.buffer), exam, carried),
        ));
      if (valuesOf(info.unsignedAttrs, ATTRIBUTES.countersignature).length > 0)
        exam.note('countersignature', 'A signature on this signature is attached. It is not checked.');
      exam.addSigner({
        ...signer,
        ...(await judgeCertificate(exam, pki, certificate)),
        ...(claimedTime && { claimedTime: claimedTime.toISOString() }),
        ...(stamped && { timestampedTime: stamped.toISOString() }),
      });
      held++;
    });
  }
  return held > 0 && held === data.signerInfos.length;
}
