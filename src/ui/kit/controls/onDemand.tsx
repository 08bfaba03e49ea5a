import { useEffect, useState, type ComponentType, type ReactNode } from 'react';
import { messageOf } from '../../../error.ts';
import { Problem } from './Notice.tsx';
import { Pane } from './Pane.tsx';
import { ProblemDialog } from './ProblemDialog.tsx';

type OnDemand<Props> = ComponentType<Props> & { preload: () => void };

/**
 * A dialog or pane whose code is fetched when it is first shown. If that fails, only it is lost.
 * It does without Suspense, which holds back what it reveals for 300 ms.
 */
export function onDemand<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
  Failure: ComponentType<{ problem: string }> = NotLoaded,
): OnDemand<Props> {
  let ready: { Loaded: ComponentType<Props> } | undefined;
  const fetchCode = (): Promise<NonNullable<typeof ready>> =>
    load().then(
      (Loaded) => (ready = { Loaded }),
      (error: unknown) => ({ Loaded: (props: Props) => <Failure {...props} problem={messageOf(error)} /> }),
    );

  function Shown(props: Props): ReactNode {
    const [code, setCode] = useState(ready);
    useEffect(() => {
      if (!code) void fetchCode().then(setCode);
    }, [code]);
    return code && <code.Loaded {...props} />;
  }
  return Object.assign(Shown, { preload: () => void fetchCode() });
}

/** A part of a screen that the rest can do without. */
export function onDemandExtra<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
): ComponentType<Props> {
  return onDemand(load, () => null);
}

function NotLoaded({ problem, onClose }: { problem: string; onClose?: () => void }): ReactNode {
  return onClose ? (
    <ProblemDialog title="Not available" problem={problem} onClose={onClose} />
  ) : (
    <Pane label="Not available" head={<h2>Not available</h2>}>
      <div className="pane-scroll">
        <Problem>{problem}</Problem>
      </div>
    </Pane>
  );
}
