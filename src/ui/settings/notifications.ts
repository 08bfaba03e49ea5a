import { Preference } from '../kit/browser/preferences.ts';

export const notificationsWanted = new Preference('notifications');

export function notificationsOn(): boolean {
  return (
    notificationsWanted.get() !== undefined &&
    'Notification' in window &&
    Notification.permission === 'granted'
  );
}

/** Takes away what the service worker showed while the app was closed. */
export async function dismissPushes(): Promise<void> {
  if (!notificationsOn() || !('serviceWorker' in navigator)) return;
  const registration = await navigator.serviceWorker.getRegistration();
  for (const each of (await registration?.getNotifications({ tag: 'push' })) ?? []) each.close();
}

/** `href` is where a click leads. One with the same tag replaces it, so several tabs raise only one. */
export async function notify(
  title: string,
  { body, tag, href }: { body: string; tag: string; href: string },
): Promise<void> {
  // Phones show notifications only through a service worker.
  const registration =
    'serviceWorker' in navigator ? await navigator.serviceWorker.getRegistration() : undefined;
  if (registration?.active)
    return registration.showNotification(title, { body, tag, data: href, icon: 'icon-192.png' });
  new Notification(title, { body, tag }).onclick = () => {
    focus();
    location.hash = href;
  };
}
