import { ArrowLeft } from 'lucide-react';
import { useEffect, useRef, type ComponentProps, type ReactNode } from 'react';
import { goBack, HOME } from '../browser/address.ts';
import { rescueFocus } from '../browser/focus.ts';
import { IconButton } from './Button.tsx';
import './pane.css';

interface Props extends ComponentProps<'section'> {
  label: string;
  head: ReactNode;
  /** The address that Back leads to. Without it, Back leads to the list and shows only where the list does not. */
  back?: string;
}

/** What stands beside the conversation list or, on a phone, in its place. */
export function Pane({ label, head, back, children, ...rest }: Props): ReactNode {
  const pane = useRef<HTMLElement>(null);
  useEffect(() => rescueFocus(pane.current), []);
  return (
    <section ref={pane} className="pane" aria-label={label} tabIndex={-1} {...rest}>
      <div className="pane-head">
        <IconButton
          className={back ? '' : 'pane-back'}
          icon={ArrowLeft}
          label="Back"
          onClick={() => goBack(back ?? HOME)}
        />
        {head}
      </div>
      {children}
    </section>
  );
}

/** A pane with a title, over one scrolling column. */
export function Page({
  title,
  children,
  ...rest
}: Omit<Props, 'label' | 'head'> & { title: string }): ReactNode {
  return (
    <Pane label={title} head={<h2>{title}</h2>} {...rest}>
      <div className="pane-scroll">
        <div className="stack">{children}</div>
      </div>
    </Pane>
  );
}
