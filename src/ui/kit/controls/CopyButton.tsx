import { Check, Copy } from 'lucide-react';
import { useEffect, useState, type ReactNode } from 'react';
import { Button, IconButton } from './Button.tsx';
import './exhibit.css';

export function CopyButton({
  label,
  text,
  worded = false,
}: {
  label: string;
  text: string;
  worded?: boolean;
}): ReactNode {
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

  const icon = result === 'Copied' ? Check : Copy;
  return (
    <span className={worded ? 'copy worded' : 'copy'}>
      <span role="status" className="soft">
        {result}
      </span>
      {worded ? (
        <Button tone="primary" icon={icon} onClick={copy}>
          {label}
        </Button>
      ) : (
        <IconButton icon={icon} label={label} onClick={copy} />
      )}
    </span>
  );
}
