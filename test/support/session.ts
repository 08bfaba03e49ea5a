import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { DESKTOP, launch, startApp } from './browser.ts';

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
