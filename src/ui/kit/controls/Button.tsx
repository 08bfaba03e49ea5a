import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import './button.css';

type Tone = 'plain' | 'primary' | 'quiet' | 'danger';

interface Props extends ComponentProps<'button'> {
  tone?: Tone;
  icon?: LucideIcon;
}

export function Button({ tone = 'plain', icon: Icon, className = '', children, ...rest }: Props): ReactNode {
  return (
    <button type="button" className={`button ${tone} ${className}`} {...rest}>
      {Icon && <Icon aria-hidden />}
      {children}
    </button>
  );
}

export function IconButton({
  label,
  className = '',
  ...rest
}: Props & { icon: LucideIcon; label: string }): ReactNode {
  return <Button tone="quiet" className={`round ${className}`} aria-label={label} title={label} {...rest} />;
}
