// Keeps every file of one build, so that the app and its on-demand parts work offline, and shows pushes.
// It sees no user data.

/** Written in front of this file by the build. */
declare const BUILD: { version: string; files: string[] };

interface WorkerEvent {
  request: Request;
  notification: Notification;
  data: { json(): unknown } | null;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

interface Tab {
  focus(): Promise<unknown>;
  navigate(url: string): Promise<unknown>;
}

// TypeScript cannot have the types of a page and of a service worker in one program.
const worker = self as unknown as {
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void>; matchAll(): Promise<Tab[]>; openWindow(url: string): Promise<unknown> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const { scope } = worker.registration;
const prefix = `countersign ${scope} `;
const current = prefix + BUILD.version;

async function install(): Promise<void> {
  const cache = await caches.open(current);
  await cache.addAll(BUILD.files.map((file) => new Request(file, { cache: 'no-cache' })));
}

/** The build before this one stays, because a tab that has not reloaded yet still asks for its parts. */
async function activate(): Promise<void> {
  const others = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== current);
  await Promise.all(others.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

async function answer(request: Request): Promise<Response> {
  const { origin, pathname } = new URL(request.url);
  const url = origin + pathname === `${scope}index.html` ? scope : origin + pathname;
  const options = { ignoreVary: true };
  return (
    (await caches.match(url, { ...options, cacheName: current })) ??
    (await caches.match(url, options)) ??
    fetch(request)
  );
}

/** Within one build the page still changes when a relay starts or stops serving it, and marks it as its own. */
async function renewPage(): Promise<void> {
  const response = await fetch(scope, { cache: 'no-cache', signal: AbortSignal.timeout(2000) });
  const assets = (await response.clone().text()).match(/assets\/[\w.-]+/g);
  if (response.ok && !response.redirected && assets?.every((file) => BUILD.files.includes(file)))
    await (await caches.open(current)).put(scope, response);
}

function respond(event: WorkerEvent): void {
  const { request } = event;
  const renewing = request.mode === 'navigate' && renewPage().catch(() => undefined);
  if (renewing) event.waitUntil(renewing);
  // Only this computer answers quickly enough to be waited for. Elsewhere the next start gets the new page.
  const near = ['localhost', '127.0.0.1'].includes(location.hostname);
  event.respondWith(renewing && near ? renewing.then(() => answer(request)) : answer(request));
}

/** A relay writes it and could write anything, so none of it is shown. */
function readPush({ data }: WorkerEvent): { href: string; sure: boolean } {
  try {
    const { v, tag, sure } = data?.json() as Record<string, unknown>;
    if (v === 1 && typeof tag === 'string' && /^[0-9a-f]{16}$/.test(tag))
      return { href: `#/push/${tag}`, sure: sure === 1 };
  } catch {
    // It is shown all the same, because a browser ends a subscription whose pushes show nothing.
  }
  return { href: '#/', sure: false };
}

/** Each takes the place of the one before, and sounds again. */
function showPush({ href, sure }: ReturnType<typeof readPush>): Promise<void> {
  const body = sure ? 'New message' : 'You may have a new message';
  const options = { body, tag: 'push', renotify: true, data: href, icon: 'icon-192.png' };
  return worker.registration.showNotification('Countersign', options);
}

async function open(notification: Notification): Promise<void> {
  notification.close();
  const url = scope + String(notification.data);
  const [tab] = await worker.clients.matchAll();
  await (tab ? Promise.all([tab.focus(), tab.navigate(url)]) : worker.clients.openWindow(url));
}

worker.addEventListener('install', (event) => event.waitUntil(install()));
worker.addEventListener('activate', (event) => event.waitUntil(activate()));
worker.addEventListener('message', () => void worker.skipWaiting());
worker.addEventListener('push', (event) => event.waitUntil(showPush(readPush(event))));
worker.addEventListener('notificationclick', (event) => event.waitUntil(open(event.notification)));
worker.addEventListener('fetch', (event) => {
  if (event.request.method === 'GET') respond(event);
});

export {};
