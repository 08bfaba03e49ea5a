import { ZoomIn, ZoomOut } from 'lucide-react';
import {
  useEffect,
  useEffectEvent,
  type CSSProperties,
  type KeyboardEvent,
  type ReactNode,
  type SyntheticEvent,
} from 'react';
import { IconButton } from '../../kit/controls/Button.tsx';
import { Dialog } from '../../kit/controls/Dialog.tsx';
import { ZOOM_STEP, type Zoom } from './useZoom.ts';
import { watchGestures } from './watchGestures.ts';
import './zoom.css';

const ZOOM_KEYS: Partial<Record<string, number>> = {
  '+': ZOOM_STEP,
  '=': ZOOM_STEP,
  '-': 1 / ZOOM_STEP,
  '0': 0,
};
const ARROWS: Partial<Record<string, 1 | -1>> = { ArrowRight: 1, ArrowLeft: -1 };

interface Props {
  title: ReactNode;
  /** A picture fits the screen. Pages fit its width, and scroll. */
  kind: 'Picture' | 'Pages';
  zoom: Zoom;
  onStep?: (step: 1 | -1) => void;
  /** These stand before and after the buttons for zooming. */
  steps?: ReactNode;
  actions: ReactNode;
  onClose: () => void;
  children: ReactNode;
}

/** One thing on the whole screen, to be zoomed by button, key, wheel or pinch. */
export function ZoomDialog({
  title,
  kind,
  zoom,
  onStep,
  steps,
  actions,
  onClose,
  children,
}: Props): ReactNode {
  const { stage, level, max, by } = zoom;
  const onZoom = useEffectEvent(by);
  const onSwipe = useEffectEvent((step: 1 | -1) => level === 1 && onStep?.(step));
  useEffect(() => {
    if (!stage.current) return;
    return watchGestures(stage.current, {
      wheelZooms: kind === 'Picture',
      onZoom: (factor, around) => onZoom(factor, around),
      onSwipe: (step) => onSwipe(step),
    });
  }, [stage, kind]);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const factor = ZOOM_KEYS[event.key];
    // Once zoomed, the arrows move around in it.
    const step = level === 1 && onStep && ARROWS[event.key];
    if (factor !== undefined) by(factor);
    else if (step) onStep(step);
    else return;
    event.preventDefault();
  }

  // React passes a dialog's events on to its opener, and a swipe in here is not one on the message.
  const keep = (event: SyntheticEvent): void => event.stopPropagation();
  return (
    <div hidden onKeyDown={onKeyDown} onPointerDown={keep} onTouchStart={keep} onContextMenu={keep}>
      <Dialog title={title} wide onClose={onClose}>
        <div
          ref={stage}
          className="viewer"
          style={{ '--zoom': level } as CSSProperties}
          data-zoomed={level > 1 || undefined}
          data-autofocus
          role="group"
          aria-label={kind}
          tabIndex={0}
          onDoubleClick={({ clientX: x, clientY: y }) => by(level > 1 ? 0 : 2.5, { x, y })}
        >
          {children}
        </div>
        <div className="viewer-bar">
          {steps}
          <div>
            <IconButton
              icon={ZoomOut}
              label="Zoom out"
              aria-disabled={level === 1}
              onClick={() => by(1 / ZOOM_STEP)}
            />
            <IconButton
              icon={ZoomIn}
              label="Zoom in"
              aria-disabled={level === max}
              onClick={() => by(ZOOM_STEP)}
            />
            {actions}
          </div>
        </div>
      </Dialog>
    </div>
  );
}
