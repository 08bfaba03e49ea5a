import { CountersignError } from '../error.ts';

// The first that fits counts, since browsers name each other.
const BROWSERS = {
  Edg: 'Edge',
  OPR: 'Opera',
  'Firefox|FxiOS': 'Firefox',
  'Chrome|CriOS': 'Chrome',
  Safari: 'Safari',
};
const SYSTEMS = {
  ...{ iPhone: 'iPhone', iPad: 'iPad', Android: 'Android', CrOS: 'ChromeOS' },
  ...{ Windows: 'Windows', Macintosh: 'Mac', Linux: 'Linux' },
};

/** Such as "Firefox on Android". */
export function thisDevice(): string {
  const agent = (globalThis as { navigator?: { userAgent?: string } }).navigator?.userAgent ?? '';
  const [browser, system] = [BROWSERS, SYSTEMS].map(
    (names) => Object.entries(names).find(([pattern]) => new RegExp(pattern).test(agent))?.[1],
  );
  return system ? `${browser ?? 'A browser'} on ${system}` : 'A program';
}

export function deviceName(typed: string): string {
  const name = typed.replace(/[\p{Cc}\p{Bidi_Control}\s]+/gu, ' ').trim();
  if (name && name.length <= 100) return name;
  throw new CountersignError('invalid-argument', 'A device’s name has 1 to 100 characters.');
}
