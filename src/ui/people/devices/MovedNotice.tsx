import { useState, type ReactNode } from 'react';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { FormDialog } from '../../kit/controls/FormDialog.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { useDeparture } from '../../session/devices/useDeparture.ts';
import { useRelayChoice } from '../../session/relay/useRelayChoice.ts';
import { RequestLinkDialog } from './screens.ts';

const WORDS = {
  moved: 'This user has moved to another device, and gets no new messages here.',
  unlinked: 'This device is no longer linked. It keeps its history, but gets no new messages.',
};

export function MovedNotice({ me }: { me: Identity }): ReactNode {
  const departure = useDeparture(me);
  const { moveHere } = useRelayChoice(me.id);
  const [open, setOpen] = useState<'link' | 'move'>();
  const close = (): void => setOpen(undefined);
  if (!departure) return null;

  return (
    <div className="sidebar-notice">
      <Notice tone="caution" role="alert">
        <p>{WORDS[departure]} If that was not your doing, use only this device and revoke your key.</p>
        <button type="button" className="link" onClick={() => setOpen('link')}>
          {departure === 'unlinked' ? 'Link again' : 'Link to my other device'}
        </button>
        <button type="button" className="link" onClick={() => setOpen('move')}>
          Use only this device
        </button>
      </Notice>
      {open === 'link' && <RequestLinkDialog user={me.id} onLinked={close} onClose={close} />}
      {open === 'move' && (
        <FormDialog title="Use only this device?" submit="Move here" danger run={moveHere} onClose={close}>
          <p>
            This takes the user away from <strong>all</strong> other devices. They keep their history, but get
            no new messages. It does not work if the key has been replaced there since.
          </p>
          <p className="soft">
            To keep using them,{' '}
            <button type="button" className="link" onClick={() => setOpen('link')}>
              link this device instead
            </button>
            .
          </p>
        </FormDialog>
      )}
    </div>
  );
}
