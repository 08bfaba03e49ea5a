import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { DESKTOP, launch, startApp } from './browser.ts';

/** A dialog that closes takes its entry out of the history a moment later, which would undo a navigation made meanwhile. */
function letHistorySettle(page) {
  const isSettled = () => !history.state?.layers || !!document.querySelector('dialog[open], :popover-open');
  for (const name of ['goto', 'reload', 'goBack']) {
    const navigate = page[name].bind(page);
    page[name] = async (...args) => {
      // A selection or a search keeps its entry.
      for (let tries = 0; tries < 30 && !(await page.evaluate(isSettled).catch(() => true)); tries++)
        await sleep(50);
      return navigate(...args);
    };
  }
}

/**
 * Starts the built app and a browser for a file's tests. Every test then also checks that the page threw
 * nothing, broke no rule of its Content-Security-Policy, and asked nothing of another origin.
 */
export function useBrowser(options = {}) {
  const session = { url: '', browser: undefined, open, newContext };
  let app;
  let faults = [];

  beforeAll(async () => {
    [app, session.browser] = await Promise.all([startApp(), launch(options)]);
    session.url = app.url;
  });

  afterEach(async () => {
    for (const context of session.browser.contexts()) await context.close();
    const found = faults;
    faults = [];
    expect(found).toEqual([]);
  });

  afterAll(async () => {
    await session.browser?.close();
    app?.stop();
  });

  async function newContext(contextOptions = {}, url = session.url) {
    const context = await session.browser.newContext({
      viewport: DESKTOP,
      locale: 'en-GB',
      serviceWorkers: 'block',
      ...contextOptions,
    });
    context.setDefaultTimeout(45_000);
    context.on('page', letHistorySettle);
    context.on('weberror', (error) => faults.push(error.error().stack));
    context.on(
      'console',
      (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()),
    );
    context.on('request', (request) => {
      if (new URL(request.url()).origin !== new URL(url).origin) faults.push(`Request to ${request.url()}`);
    });
    return context;
  }

  /** A page in a fresh profile. */
  async function open(contextOptions = {}, url = session.url) {
    const page = await (await newContext(contextOptions, url)).newPage();
    await page.goto(url);
    return page;
  }

  return session;
}
