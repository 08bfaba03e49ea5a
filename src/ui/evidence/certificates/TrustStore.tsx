import { useState, type ReactNode } from 'react';
import { toBase64 } from '../../../crypto/bytes.ts';
import type { Held, HeldItem, Identity } from '../../../server/app/vocabulary.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { FileButton } from '../../kit/controls/FileButton.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { Section } from '../../kit/controls/Section.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { useCertificates } from '../../session/evidence/useCertificates.ts';
import { ImportDialog } from './ImportDialog.tsx';
import {
  describeCertificate,
  describeCrl,
  describeOpenPgpKey,
  isRootOf,
  Item,
  OWN_ROOT,
  type Described,
} from './Items.tsx';

/** `id` tells it from every other. */
type Listed = Described & { id: string; held: HeldItem };

export function TrustStore({ me, held }: { me: Identity; held: Held }): ReactNode {
  const certificates = useCertificates(me);
  const action = useAction();
  const [adding, setAdding] = useState<File>();
  const trusted: Listed[] = [
    ...held.anchors.map((each) => ({ ...describeCertificate(each), id: toBase64(each.der), held: each })),
    ...held.openPgpKeys.map((each) => ({ ...describeOpenPgpKey(each), id: each.armoured, held: each })),
  ];
  const others: Listed[] = [
    ...held.others.map((each) => ({ ...describeCertificate(each), id: toBase64(each.der), held: each })),
    ...held.crls.map((each) => ({ ...describeCrl(each), id: toBase64(each.der), held: each })),
  ];

  const list = (items: readonly Listed[]): ReactNode => (
    <ul className="items">
      {items.map(({ id, held: each, ...item }) => (
        <Item key={id} {...('selfIssued' in each && isRootOf(held.authority, each) ? OWN_ROOT : item)}>
          <Button
            aria-label={`Remove ${item.name}`}
            onClick={() => action.run(() => certificates.remove(each))}
          >
            Remove
          </Button>
        </Item>
      ))}
    </ul>
  );

  return (
    <>
      <Section title="Whom you trust">
        {trusted.length > 0 ? (
          list(trusted)
        ) : (
          <p className="soft">Nobody yet. Add an authority’s certificate to trust everyone it certifies.</p>
        )}
        <Problem>{action.problem}</Problem>
        <div className="actions">
          <FileButton onFile={setAdding}>Add from a file</FileButton>
        </div>
        <p className="soft">A certificate, a revocation list or an OpenPGP public key.</p>
      </Section>
      {others.length > 0 && <Section title="Other certificates and lists">{list(others)}</Section>}
      {adding && <ImportDialog me={me} file={adding} onClose={() => setAdding(undefined)} />}
    </>
  );
}
