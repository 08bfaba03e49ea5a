import { Search, X } from 'lucide-react';
import { useRef, type ReactNode } from 'react';
import { IconButton } from '../../kit/controls/Button.tsx';
import './searchBox.css';

/** `query` is absent while no search is open. An open one may be empty, and go by its filters alone. */
export function SearchBox({
  query,
  staysOpen,
  onChange,
}: {
  query: string | undefined;
  staysOpen: boolean;
  onChange: (query: string | undefined) => void;
}): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  function close(): void {
    onChange(undefined);
    input.current?.focus();
  }
  return (
    <div className="search-box" role="search">
      <Search aria-hidden />
      <input
        ref={input}
        id="search"
        type="search"
        aria-label="Search"
        placeholder="Search"
        dir="auto"
        autoComplete="off"
        value={query ?? ''}
        onChange={({ target }) => onChange(target.value === '' && !staysOpen ? undefined : target.value)}
        onKeyDown={({ key }) => {
          if (key === 'Escape') close();
          if (key === 'Enter') onChange(query ?? '');
        }}
      />
      {query !== undefined && <IconButton icon={X} label="Close search" onClick={close} />}
    </div>
  );
}
