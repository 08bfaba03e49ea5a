import type { LucideIcon } from 'lucide-react';
import { memo, type CSSProperties, type ReactNode } from 'react';
import './names.css';

interface Props {
  id: string;
  name: string;
  /** In place of the initial. */
  icon?: LucideIcon;
  size?: 'tiny' | 'small' | 'medium' | 'large';
}

/** A seal whose colour and engraving come from the fingerprint, so a borrowed name does not look the same. */
export const Avatar = memo(function Avatar({ id, name, icon: Icon, size = 'medium' }: Props): ReactNode {
  const byte = (index: number): number => Number.parseInt(id.slice(index * 2, index * 2 + 2), 16) || 0;
  const petals = 5 + (byte(2) % 8);
  const depth = 1.2 + (byte(3) % 4) * 0.5;
  const strands = 2 + (byte(4) % 2);
  const style = { '--hue': (byte(0) * 256 + byte(1)) % 360, '--turn': byte(5) - 128 } as CSSProperties;
  return (
    <span
      className={`avatar ${size}`}
      style={style}
      data-initial={Icon ? undefined : Array.from(name)[0]?.toUpperCase()}
      aria-hidden
    >
      {Icon && <Icon />}
      <svg className="engraving" viewBox="-24 -24 48 48">
        {Array.from({ length: strands }, (_, strand) => (
          <polygon key={strand} points={rosette(petals, depth, (strand / strands) * 2 * Math.PI)} />
        ))}
      </svg>
    </span>
  );
});

function rosette(petals: number, depth: number, phase: number): string {
  const steps = petals * 12;
  return Array.from({ length: steps }, (_, step) => {
    const angle = (step / steps) * 2 * Math.PI;
    const radius = 21.5 - depth + depth * Math.cos(petals * angle + phase);
    return `${(radius * Math.sin(angle)).toFixed(1)},${(radius * Math.cos(angle)).toFixed(1)}`;
  }).join(' ');
}
