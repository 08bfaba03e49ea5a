import { useState, type ReactNode } from 'react';
import type { Identity } from '../../../core/stored/Directory.ts';
import { toBase64 } from '../../../crypto/bytes.ts';
import { changeCertificateStore, without } from '../../../documents/certificates/certificateStore.ts';
import { Button } from '../../kit/controls/Button.tsx';
import { FileButton } from '../../kit/controls/FileButton.tsx';
import { Problem } from '../../kit/controls/Notice.tsx';
import { Section } from '../../kit/controls/Section.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import type { Held } from '../../session/evidence/useHeld.ts';
import { useCore } from '../../session/live/core.ts';
import { ImportDialog } from './ImportDialog.tsx';
import { describeCertificate, describeCrl, describeOpenPgpKey, Item, type Described } from './Items.tsx';

/** `stored` is the item as the certificate store has it. */
type Listed = Described & { stored: string };

export function TrustStore({ me, held }: { me: Identity; held: Held }): ReactNode {
  const core = useCore();
  const action = useAction();
  const [adding, setAdding] = useState<File>();
  const trusted: Listed[] = [
    ...held.anchors.map((each) => ({ ...describeCertificate(each), stored: toBase64(each.der) })),
    ...held.openPgpKeys.map((each) => ({ ...describeOpenPgpKey(each), stored: each.armoured })),
  ];
  const others: Listed[] = [
    ...held.others.map((each) => ({ ...describeCertificate(each), stored: toBase64(each.der) })),
    ...held.crls.map((each) => ({ ...describeCrl(each), stored: toBase64(each.der) })),
  ];

  const list = (items: readonly Listed[]): ReactNode => (
    <ul className="items">
      {items.map(({ stored, ...item }) => (
        <Item key={stored} {...item}>
          <Button
            aria-label={`Remove ${item.name}`}
            onClick={() =>
              action.run(() => changeCertificateStore(core, me.id, (now) => without(now, stored)))
            }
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
