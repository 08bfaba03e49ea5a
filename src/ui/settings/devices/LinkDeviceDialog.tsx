import { useState, type ReactNode } from 'react';
import type { Identity } from '../../../server/app/vocabulary.ts';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { Select } from '../../kit/controls/Field.tsx';
import { Notice } from '../../kit/controls/Notice.tsx';
import { useAction } from '../../kit/controls/useAction.ts';
import { useDevices } from '../../session/devices/useDevices.ts';
import { useGranting } from '../../session/devices/useGranting.ts';
import { switchUser } from '../../session/people/currentUser.ts';
import { useUsers } from '../../session/people/users.ts';
import { useRelay } from '../../session/relay/useRelay.ts';
import { Finished } from '../backup/Finished.tsx';
import { CodeStep } from './CodeStep.tsx';
import { linkObstacle } from './linkObstacle.ts';
import { LinkStep } from './LinkStep.tsx';

interface Props {
  me: Identity;
  /** The address with which the app was opened, if that is how the link came. Nobody has then said whom it is for. */
  opened?: string;
  onClose: () => void;
}

/** On the device that has the user. */
export function LinkDeviceDialog({ me, opened, onClose }: Props): ReactNode {
  const { local } = useUsers();
  const { findIn, grant } = useGranting();
  const action = useAction();
  const [chosen, setChosen] = useState(me.id);
  const [link, setLink] = useState(opened);
  const [done, setDone] = useState(false);
  const user = local.find(({ id }) => id === chosen) ?? me;
  const loaded = useRelay(user.id);
  const { full } = useDevices(user.id);
  if (!loaded) return null;
  const { relay } = loaded;
  // The fifth device is listed a moment before its linking is done.
  const obstacle = linkObstacle(user, relay, full && !action.busy);

  function finish(): void {
    setDone(true);
    switchUser(user.id);
  }

  function step(): ReactNode {
    if (obstacle || !relay) return <Notice tone="info">{obstacle}</Notice>;
    if (link === undefined) return <LinkStep onText={(text) => setLink(findIn(text))} />;
    return (
      <CodeStep
        user={user}
        action={action}
        onCode={(code) => action.run(() => grant(user.id, relay, link, code).then(finish))}
        onBack={() => {
          action.clear();
          setLink(undefined);
        }}
      />
    );
  }

  return (
    <Dialog title="Link a device" busy={action.busy} onClose={onClose}>
      {done ? (
        <Finished
          text="The device is linked. Keep Countersign open and unlocked here until your history has arrived there."
          onClose={onClose}
        />
      ) : (
        <>
          {opened && local.length > 1 && (
            <Select
              label="Link it to"
              value={user.id}
              options={local.map(({ id, name }) => [id, name] as const)}
              onChange={(id) => action.busy || setChosen(id)}
            />
          )}
          {step()}
        </>
      )}
    </Dialog>
  );
}
