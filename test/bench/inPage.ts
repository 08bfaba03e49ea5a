import { readFileSync } from 'node:fs';
import { build } from 'vite';

const PSS = {
  name: 'RSA-PSS',
  hash: 'SHA-256',
  saltLength: 32,
  modulusLength: 2048,
  publicExponent: Uint8Array.of(1, 0, 1),
};

/** One script of these modules, built as the app is. */
export async function bundle(source) {
  const entry = {
    name: 'entry',
    resolveId: (id) => (id === 'entry' ? id : undefined),
    load: (id) => (id === 'entry' ? source : undefined),
  };
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    plugins: [entry],
    define: { 'process.env.NODE_ENV': '"production"' },
    build: {
      write: false,
      modulePreload: false,
      rolldownOptions: { input: 'entry', output: { codeSplitting: false } },
    },
  });
  return output[0].code;
}

/** An empty page at the app's address, with the library as `countersign` and OpenPGP.js at `/openpgp.js`. */
export async function workbench(context, url) {
  const page = await context.newPage();
  const library = await bundle(`
    import { Server, User, openIndexedDbStore } from '${process.cwd()}/src/index.ts';
    globalThis.countersign = { Server, User, openIndexedDbStore };`);
  const serve = (path, contentType, body) =>
    page.route(new URL(path, url).href, (route) => route.fulfill({ contentType, body }));
  await serve('workbench', 'text/html', '<script type="module" src="library.js"></script>');
  await serve('library.js', 'text/javascript', library);
  await serve('openpgp.js', 'text/javascript', readFileSync('node_modules/openpgp/dist/openpgp.min.mjs'));
  await page.goto(new URL('workbench', url).href);
  return page;
}

/** Makes every later page note, as the promise `shown`, how many milliseconds it took to draw this. */
export function timeUntil(target, selector) {
  return target.addInitScript((selector) => {
    globalThis.shown = new Promise((resolve) => {
      // A timer set in a frame's callback runs once that frame is drawn.
      const whenDrawn = () => requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
      const observer = new MutationObserver(() => {
        if (!document.querySelector(selector)) return;
        observer.disconnect();
        whenDrawn();
      });
      observer.observe(document, { childList: true, subtree: true });
    });
  }, selector);
}

/** Milliseconds for one send through the library, and for the least that a send must do, taken in turn. */
export function sendTimes(page, privateKey) {
  return page.evaluate(
    async ([privateKey, pss]) => {
      const { Server, User, openIndexedDbStore } = globalThis.countersign;
      const alice = new User('Alice', privateKey, new Server(await openIndexedDbStore()));
      const pair = await crypto.subtle.generateKey(pss, false, ['sign', 'verify']);
      const opening = indexedDB.open('baseline');
      opening.onupgradeneeded = () => opening.result.createObjectStore('rows', { autoIncrement: true });
      await new Promise((resolve) => (opening.onsuccess = resolve));
      const works = {
        async value() {
          if (!(await alice.sendTextMessage('Forty loaves, please', 'Bob'))) throw new Error('Refused');
        },
        async baseline() {
          const data = new Uint8Array(600);
          const signature = await crypto.subtle.sign(pss, pair.privateKey, data);
          await crypto.subtle.verify(pss, pair.publicKey, signature, data);
          const transaction = opening.result.transaction('rows', 'readwrite', { durability: 'strict' });
          transaction.objectStore('rows').add({ data, signature });
          await new Promise((resolve) => (transaction.oncomplete = resolve));
        },
      };
      const times = { value: [], baseline: [] };
      for (let round = 0; round < 31; round++) {
        for (const [name, work] of Object.entries(works)) {
          const start = performance.now();
          for (let count = 0; count < 20; count++) await work();
          times[name].push((performance.now() - start) / 20);
        }
      }
      return times;
    },
    [privateKey, PSS],
  );
}

/** Verifications a second, 250 at a time as the app does them. */
export function verifyRates(page) {
  return page.evaluate(async (pss) => {
    async function rate(count, verify) {
      const start = performance.now();
      for (let done = 0; done < count; done += 250)
        if ((await Promise.all(Array.from({ length: 250 }, verify))).includes(false))
          throw new Error('Not verified');
      return (count * 1000) / (performance.now() - start);
    }
    const data = new Uint8Array(600);
    const pair = await crypto.subtle.generateKey(pss, false, ['sign', 'verify']);
    const signature = await crypto.subtle.sign(pss, pair.privateKey, data);
    const raw = await rate(50_000, () => crypto.subtle.verify(pss, pair.publicKey, signature, data));

    // Written so that the test runner leaves the import to the page.
    const pgp = await new Function('return import("/openpgp.js")')();
    const keys = await pgp.generateKey({
      type: 'rsa',
      rsaBits: 2048,
      userIDs: { name: 'Alice' },
      format: 'object',
    });
    const message = () => pgp.createMessage({ binary: data });
    const binarySignature = await pgp.sign({
      message: await message(),
      signingKeys: keys.privateKey,
      detached: true,
      format: 'binary',
    });
    const openPgp = await rate(10_000, async () => {
      const given = {
        message: await message(),
        signature: await pgp.readSignature({ binarySignature }),
        verificationKeys: keys.publicKey,
      };
      return (await pgp.verify(given)).signatures[0].verified;
    });
    return { raw, openPgp };
  }, PSS);
}
