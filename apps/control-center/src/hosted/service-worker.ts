// Keeps the app for use with no network. Each version has its own cache, filled whole or not at all.
// A new version takes over as soon as it is stored, but reloads no page: an open page runs on, with
// its lazy chunks from the older cache. offline-plugin.ts builds this file into sw.js.

declare const VERSION: string;
/** Every file but the page: its path, and its hash in the form of an `integrity` attribute. */
declare const FILES: Record<string, string>;

interface WorkerEvent {
  request: Request;
  respondWith(response: Promise<Response>): void;
  waitUntil(work: Promise<unknown>): void;
}

/** TypeScript's own types for a service worker cannot share a project with those for a page. */
const worker = self as unknown as {
  registration: ServiceWorkerRegistration;
  clients: {
    claim(): Promise<void>;
    matchAll(options: { includeUncontrolled: true }): Promise<{ url: string }[]>;
  };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

const { scope } = worker.registration;
const PAGE = `${scope}index.html`;
/** Caches belong to the whole host, which may have the app in several folders. */
const CACHE_PREFIX = `maestro-servo ${scope} `;
const CACHE = CACHE_PREFIX + VERSION;
const IS_LOCAL = ["127.0.0.1", "localhost", "[::1]"].includes(location.hostname);
const LOCAL_TIMEOUT_MS = 5000;

async function download(path: string, integrity: string): Promise<[string, Response]> {
  const response = await fetch(path, { cache: "no-cache", integrity });
  if (!response.ok) throw new Error(`The host has no ${path}.`);
  return [path, response];
}

/** Some hosts add to a page, so the page is checked by the version that it names, not by a hash. */
async function downloadPage(): Promise<[string, Response]> {
  const response = await fetch(PAGE, { cache: "no-cache" });
  const text = await response.text();
  if (!text.includes(VERSION)) throw new Error("The host has the page of another version.");
  // A host may redirect index.html to its folder, and a redirected response cannot open a page.
  return [PAGE, new Response(text, { headers: response.headers })];
}

/** Rejects if the host is half way through a deployment. The browser tries again at the next visit. */
async function fillCache(): Promise<void> {
  const files = await Promise.all(Object.entries(FILES).map((file) => download(...file)));
  const page = await downloadPage();
  const cache = await caches.open(CACHE);
  // The page goes last, so a cache that has the page has everything.
  for (const [path, response] of [...files, page]) await cache.put(path, response);
}

/** Does nothing while a page is open, since that page may be of an older version. */
async function dropOldCaches(): Promise<void> {
  const names = (await caches.keys()).filter((name) => name.startsWith(CACHE_PREFIX));
  const pages = await worker.clients.matchAll({ includeUncontrolled: true });
  const { installing, waiting } = worker.registration;
  if (installing || waiting || pages.some(({ url }) => url.startsWith(scope))) return;
  for (const name of names) if (name !== CACHE) await caches.delete(name);
}

/** Whether another server, such as `maestroctl ui`, now has this address on the user's computer. */
async function isReplaced(): Promise<boolean> {
  if (!IS_LOCAL) return false;
  const signal = AbortSignal.timeout(LOCAL_TIMEOUT_MS);
  const options = { method: "HEAD", cache: "no-store", signal } as const;
  return (await fetch(location.href, options).catch(() => undefined))?.status === 404;
}

async function openPage(event: WorkerEvent): Promise<Response | undefined> {
  await dropOldCaches();
  if (await isReplaced()) {
    await worker.registration.unregister();
    return undefined;
  }
  const page = await caches.match(PAGE, { cacheName: CACHE, ignoreVary: true });
  // Another app on the same host may have deleted the cache.
  if (!page) event.waitUntil(fillCache());
  return page;
}

/** A chunk's name has a hash of its content, so one from an older cache is never the wrong one. */
async function findFile(url: string): Promise<Response | undefined> {
  return (
    (await caches.match(url, { cacheName: CACHE, ignoreVary: true })) ??
    (await caches.match(url, { ignoreVary: true }))
  );
}

worker.addEventListener("install", (event) =>
  event.waitUntil(fillCache().then(() => worker.skipWaiting())),
);

// The page of the first visit loaded without this worker, and needs it for its lazy chunks.
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const url = request.url.replace(/[?#].*/, "");
  const isPage = url === scope || url === PAGE;
  if (request.method !== "GET" || !url.startsWith(scope)) return;
  if (request.mode === "navigate" && !isPage) return;
  const stored = (isPage ? openPage(event) : findFile(url)).catch(() => undefined);
  event.respondWith(stored.then((response) => response ?? fetch(request)));
});
