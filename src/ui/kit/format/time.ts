/** Formatters are slow to make, so each is made when first used. */
function formatter(options: Intl.DateTimeFormatOptions): (time: string) => string {
  let format: Intl.DateTimeFormat | undefined;
  return (time) => (format ??= new Intl.DateTimeFormat(undefined, options)).format(new Date(time));
}

export const clockTime = formatter({ timeStyle: 'short' });
export const plainDate = formatter({ dateStyle: 'medium' });
export const fullTime = formatter({ dateStyle: 'medium', timeStyle: 'medium' });
/** For a time that will be told to someone elsewhere. */
export const zonedTime = formatter({ dateStyle: 'medium', timeStyle: 'long' });

const weekday = formatter({ weekday: 'short' });
const shortDate = formatter({ dateStyle: 'short' });
const longDate = formatter({ dateStyle: 'full' });

/** Calendar days, in local time, from one moment to another. */
export function daysBetween(from: string | Date, to: string | Date): number {
  const midnight = (time: string | Date): number => new Date(time).setHours(0, 0, 0, 0);
  return Math.round((midnight(to) - midnight(from)) / 86_400_000);
}

export function dayLabel(time: string): string {
  return ['Today', 'Yesterday'][daysBetween(time, new Date())] ?? longDate(time);
}

/** As short as it can be without being ambiguous. */
export function briefTime(time: string): string {
  const days = daysBetween(time, new Date());
  if (days === 0) return clockTime(time);
  return days > 0 && days < 7 ? weekday(time) : shortDate(time);
}
