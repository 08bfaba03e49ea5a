import { lazy, Suspense, type ComponentType, type ReactNode } from 'react';
import { messageOf } from '../../error.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { Problem } from '../controls/Notice.tsx';
import { Pane } from '../controls/Pane.tsx';

/** A dialog or pane whose code is fetched when it is first shown. If that fails, only it is lost. */
export function onDemand<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
  Failure: ComponentType<{ problem: string }> = NotLoaded,
): ComponentType<Props> {
  const Loaded = lazy(async () => ({
    default: await load().catch((error: unknown) => (props: Props) => (
      <Failure {...props} problem={messageOf(error)} />
    )),
  }));
  return function OnDemand(props: Props): ReactNode {
    return (
      <Suspense>
        <Loaded {...props} />
      </Suspense>
    );
  };
}

/** A part of a screen that the rest can do without. */
export function onDemandExtra<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
): ComponentType<Props> {
  return onDemand(load, () => null);
}

function NotLoaded({ problem, onClose }: { problem: string; onClose?: () => void }): ReactNode {
  const notice = <Problem>{problem}</Problem>;
  return onClose ? (
    <Dialog title="Not available" onClose={onClose}>
      {notice}
    </Dialog>
  ) : (
    <Pane label="Not available" head={<h2>Not available</h2>}>
      <div className="pane-scroll">{notice}</div>
    </Pane>
  );
}
