import type { ReactNode } from 'react';
import { Button } from '../kit/controls/Button.tsx';
import { Logo } from '../kit/controls/Logo.tsx';
import '../kit/styles/page.css';

export function ProblemPage({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <main className="page">
      <div className="page-column">
        <Logo size={56} />
        <h1>{title}</h1>
        <p role="alert">{children}</p>
        <Button onClick={() => location.reload()}>Reload</Button>
      </div>
    </main>
  );
}

export function InsecurePage(): ReactNode {
  return (
    <ProblemPage title="Countersign needs HTTPS">
      Browsers lend their signing tools and the microphone only to secure pages. Open this app at an address
      that starts with https://, or at localhost on the computer that serves it.
    </ProblemPage>
  );
}
