import type { ReactNode } from 'react';
import { navigate } from '../app/route.ts';
import { Button } from '../controls/Button.tsx';
import { Section } from '../controls/Section.tsx';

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
