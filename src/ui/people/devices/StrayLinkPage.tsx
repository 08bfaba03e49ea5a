import type { ReactNode } from 'react';
import { Logo } from '../../kit/controls/Logo.tsx';
import { NotNow } from '../../kit/controls/NotNow.tsx';
import { LinkField } from './LinkField.tsx';
import '../../kit/styles/page.css';

/** A new device's link, opened in a browser that has nobody to give it. A phone's camera app may choose such a one. */
export function StrayLinkPage(): ReactNode {
  return (
    <main className="page">
      <div className="page-column">
        <Logo size={64} />
        <h1>Open this where you use Countersign</h1>
        <p>
          This link adds a device to your user, but this browser has no user. Copy it, go to the browser or
          installed app that has yours, and paste it under <strong>Link a device</strong> in Settings.
        </p>
        <LinkField link={location.href} />
        <p className="soft">If someone else sent you this link, ignore it.</p>
        <NotNow />
      </div>
    </main>
  );
}
