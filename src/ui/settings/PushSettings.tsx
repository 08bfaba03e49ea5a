import type { ReactNode } from 'react';
import type { Identity, PushState } from '../../server/app/vocabulary.ts';
import { Checkbox } from '../kit/controls/Choice.tsx';
import { Notice, Problem } from '../kit/controls/Notice.tsx';
import { allowPush, canPush, usePush } from '../session/relay/pushConsent.ts';
import { useRelay } from '../session/relay/useRelay.ts';

const HINT =
  'These say only “New message”. Your browser’s push service learns when they come, and your relay learns what you mute and block.';

export function PushSettings({ me }: { me: Identity }): ReactNode {
  const url = useRelay(me.id)?.relay?.url;
  const { relay, state } = usePush(me.id);
  if (!url) return null;
  if (!canPush())
    return (
      <p className="soft">
        This browser cannot notify you while the app is closed. On an iPhone or iPad, add the app to the Home
        Screen first.
      </p>
    );
  const on = relay === url;
  const instead =
    relay && !on
      ? ` This turns them off at ${new URL(relay).host}: a browser takes them from one relay only.`
      : '';
  return (
    <>
      <Checkbox
        label="Also while the app is closed"
        hint={HINT + instead}
        checked={on}
        onChange={(wanted) => void allowPush(wanted ? url : undefined)}
      />
      {on && <Standing state={state} host={new URL(url).host} />}
    </>
  );
}

function Standing({ state, host }: { state: PushState | undefined; host: string }): ReactNode {
  switch (state?.state) {
    case 'on':
      return (
        <Notice tone="good" role="status">
          The relay at {host} will notify this browser.
        </Notice>
      );
    case 'unsupported':
      return (
        <Notice tone="caution" role="status">
          The relay at {host} sends no pushes, so nothing comes while the app is closed. Ask whoever runs it.
        </Notice>
      );
    case 'failed':
      return <Problem>{state.detail}</Problem>;
    default:
      return (
        <Notice tone="info" role="status">
          Waiting for the relay and this browser’s push service…
        </Notice>
      );
  }
}
