import { useId, type KeyboardEvent, type ReactNode } from 'react';
import './tabs.css';

interface Props<T extends string> {
  label: string;
  tabs: readonly (readonly [id: T, label: string])[];
  current: T;
  onChange: (id: T) => void;
  children: ReactNode;
}

const STEPS: Partial<Record<string, number>> = { ArrowRight: 1, ArrowLeft: -1 };

export function Tabs<T extends string>({ label, tabs, current, onChange, children }: Props<T>): ReactNode {
  const id = useId();

  function onKeyDown({ key, currentTarget }: KeyboardEvent): void {
    const step = STEPS[key];
    if (!step) return;
    const index = (tabs.findIndex(([each]) => each === current) + step + tabs.length) % tabs.length;
    const tab = currentTarget.children[index] as HTMLElement;
    tab.focus();
    tab.click();
  }

  return (
    <>
      <div className="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
        {tabs.map(([each, text]) => (
          <button
            key={each}
            id={`${id}-${each}`}
            type="button"
            role="tab"
            aria-selected={each === current}
            aria-controls={id}
            tabIndex={each === current ? 0 : -1}
            onClick={() => onChange(each)}
          >
            {text}
          </button>
        ))}
      </div>
      <div id={id} className="pane-scroll" role="tabpanel" aria-labelledby={`${id}-${current}`} tabIndex={0}>
        {children}
      </div>
    </>
  );
}
