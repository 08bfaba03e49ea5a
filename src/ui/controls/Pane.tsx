import './pane.css';
import { ArrowLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import { navigate } from '../app/route.ts';
import { IconButton } from './Button.tsx';

interface Props {
  label: string;
  head: ReactNode;
  children: ReactNode;
}

/** What stands beside the conversation list or, on a phone, in its place. */
export function Pane({ label, head, children }: Props): ReactNode {
  return (
    <section className="pane" aria-label={label}>
      <div className="pane-head">
        <IconButton
          className="pane-back"
          icon={ArrowLeft}
          label="Back"
          onClick={() => navigate({ view: 'home' })}
        />
        {head}
      </div>
      {children}
    </section>
  );
}
