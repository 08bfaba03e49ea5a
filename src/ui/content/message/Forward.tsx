import { Forward as ForwardIcon } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Media } from '../../../messages/body.ts';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { fullTime } from '../../kit/format/time.ts';
import { ForwardCaveats } from './ForwardCaveats.tsx';
import { DoubtNote, ForwardedOutcome } from './ForwardedOutcome.tsx';
import { ForwardedPerson, ForwardedRecipient, type ForwardProps } from './ForwardedPerson.tsx';
import { ForwardFacts } from './ForwardFacts.tsx';
import { Said } from './Said.tsx';
import './forward.css';

interface Props extends ForwardProps {
  /** Of the statement that holds the forward. */
  id: string;
  tabIndex?: number;
  /** Gives the bytes only if they are what the body names. */
  load: (media: Media) => Promise<Uint8Array>;
}

/** A forward that checks out, drawn from props alone. It goes straight inside a `.bubble`, whose frame it changes. */
export function Forward({ id, tabIndex, load, ...props }: Props): ReactNode {
  const [detailed, setDetailed] = useState(false);
  const { from, time, statement, content, versions } = props.original;
  const doubts = versions.flatMap(({ doubt }) => doubt ?? []);
  return (
    <div className="forward" role="group" aria-label="Forwarded with proof">
      <p className="forward-title">
        <ForwardIcon aria-hidden />
        Forwarded with proof
        <button type="button" aria-haspopup="dialog" tabIndex={tabIndex} onClick={() => setDetailed(true)}>
          Details
        </button>
      </p>
      <div className="forward-origin">
        <p>
          From <ForwardedPerson party={from} {...props} />
          <DoubtNote doubt={doubts.find(({ standing }) => standing === 'disputed') ?? doubts[0]} />
        </p>
        <p>
          To <ForwardedRecipient {...props} />
        </p>
        <p className="soft">
          {fullTime(time)}
          {versions.length > 1 && ' · edited since'}
        </p>
      </div>
      <div className="forward-said">
        <Said {...{ id, statement, content, tabIndex, load }} />
      </div>
      <ForwardedOutcome {...props} />
      {detailed && (
        <Dialog title="Forwarded with proof" wide onClose={() => setDetailed(false)}>
          <ForwardCaveats original={props.original} />
          <ForwardFacts {...props} />
        </Dialog>
      )}
    </div>
  );
}
