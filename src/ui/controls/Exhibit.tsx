import './exhibit.css';
import { Check, Copy } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { visible } from '../../messages/visible.ts';
import { IconButton } from './Button.tsx';

/** Exact text, such as a key or a statement. Hidden marks are written out, and copying gives the original. */
export function Exhibit({ label, text }: { label: string; text: string }): ReactNode {
  return (
    <figure className="exhibit">
      <figcaption>{label}</figcaption>
      <CopyButton label={`Copy ${label.toLowerCase()}`} text={text} />
      <pre dir="ltr">{visible(text)}</pre>
    </figure>
  );
}

export function CopyButton({ label, text }: { label: string; text: string }): ReactNode {
  const [result, setResult] = useState<'Copied' | 'The browser refused to copy'>();
  useEffect(() => {
    if (!result) return;
    const timer = setTimeout(() => setResult(undefined), 2000);
    return () => clearTimeout(timer);
  }, [result]);

  function copy(): void {
    navigator.clipboard.writeText(text).then(
      () => setResult('Copied'),
      () => setResult('The browser refused to copy'),
    );
  }

  return (
    <span className="copy">
      <span role="status" className="soft">
        {result}
      </span>
      <IconButton icon={result === 'Copied' ? Check : Copy} label={label} onClick={copy} />
    </span>
  );
}
