import type { LucideIcon } from 'lucide-react';
import {
  useId,
  useLayoutEffect,
  useRef,
  useState,
  type ComponentProps,
  type KeyboardEvent,
  type ReactNode,
} from 'react';
import { indexAfterKey } from '../browser/arrowKeys.ts';
import { useBack } from '../browser/useBack.ts';
import './menu.css';

const MARGIN = 8;

interface Props {
  label: string;
  button: ComponentProps<'button'>;
  children: ReactNode;
}

/** A button that opens its children, which are MenuItems, in a native popover. */
export function Menu({ label, button, children }: Props): ReactNode {
  const id = useId();
  const opener = useRef<HTMLButtonElement>(null);
  const popover = useRef<HTMLDivElement>(null);
  const [open, setOpen] = useState(false);
  useBack(open, () => popover.current?.hidePopover());

  useLayoutEffect(() => {
    if (!open || !opener.current || !popover.current) return;
    place(popover.current, opener.current.getBoundingClientRect());
    itemsOf(popover.current)[0]?.focus();
  }, [open]);

  function onKeyDown(event: KeyboardEvent<HTMLDivElement>): void {
    if (event.key === 'Tab') event.currentTarget.hidePopover();
    const items = itemsOf(event.currentTarget);
    const index = indexAfterKey(event.key, items.indexOf(event.target as HTMLElement), items.length);
    if (index === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    items[index]?.focus();
  }

  return (
    <>
      <button
        ref={opener}
        type="button"
        aria-haspopup="menu"
        aria-expanded={open}
        popoverTarget={id}
        {...button}
      />
      <div
        ref={popover}
        id={id}
        popover="auto"
        className="menu"
        role="menu"
        aria-label={label}
        hidden={!open}
        onToggle={({ newState }) => setOpen(newState === 'open')}
        onKeyDown={onKeyDown}
        // Before the item acts, so that a dialog it opens hands focus back to the button.
        onClickCapture={({ currentTarget }) => currentTarget.hidePopover()}
      >
        {open && children}
      </div>
    </>
  );
}

export function IconMenu({
  icon: Icon,
  label,
  tabIndex,
  children,
}: Omit<Props, 'button'> & { icon: LucideIcon; tabIndex?: number }): ReactNode {
  const button = {
    className: 'button quiet round',
    'aria-label': label,
    title: label,
    tabIndex,
    children: <Icon aria-hidden />,
  };
  return (
    <Menu label={label} button={button}>
      {children}
    </Menu>
  );
}

export function MenuItem({
  icon: Icon,
  children,
  ...rest
}: ComponentProps<'button'> & { icon?: LucideIcon }): ReactNode {
  return (
    <button type="button" role="menuitem" tabIndex={-1} className="menu-item" {...rest}>
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

function itemsOf(menu: HTMLElement): HTMLElement[] {
  return [...menu.querySelectorAll<HTMLElement>('[role^=menuitem]')];
}

/** Below the button if it fits and above it if not, always within the window. */
function place(menu: HTMLElement, anchor: DOMRect): void {
  const { width, height } = menu.getBoundingClientRect();
  const top = anchor.bottom + height + MARGIN > innerHeight ? anchor.top - height - 4 : anchor.bottom + 4;
  menu.style.top = `${Math.max(MARGIN, top)}px`;
  menu.style.left = `${Math.max(MARGIN, Math.min(anchor.left, innerWidth - width - MARGIN))}px`;
}
