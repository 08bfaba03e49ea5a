/** Formatters are slow to make, so each is made when first used. It then keeps to the zone of that moment. */
const formats = new Map<Intl.DateTimeFormatOptions, Intl.DateTimeFormat>();
let zone: string | undefined;

function formatter(options: Intl.DateTimeFormatOptions): (time: string) => string {
  return (time) => {
    const format = formats.get(options) ?? new Intl.DateTimeFormat(undefined, options);
    formats.set(options, format);
    return format.format(new Date(time));
  };
}

/** Names today and the system's zone. Times are told in that zone from then on. */
export function readCalendar(): string {
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  if (timeZone !== zone) formats.clear();
  zone = timeZone;
  return new Date().toDateString() + zone;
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
