import type { ReactNode } from 'react';
import { Button } from '../kit/controls/Button.tsx';
import { Section } from '../kit/controls/Section.tsx';
import { navigate } from '../session/tab/route.ts';

export function CertificateSettings(): ReactNode {
  return (
    <Section title="Certificates">
      <p className="soft">Sign files, choose whose signed documents you trust, and vouch for your team.</p>
      <div className="actions">
        <Button onClick={() => navigate({ view: 'certificates' })}>Open certificates</Button>
      </div>
    </Section>
  );
}
