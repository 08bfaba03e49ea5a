/** Gives one tab Chromium's virtual authenticator: by default a built-in one with PRF, whose user always passes. */
export async function virtualAuthenticator(page, options = {}) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('WebAuthn.enable');
  const { authenticatorId } = await devtools.send('WebAuthn.addVirtualAuthenticator', {
    options: {
      protocol: 'ctap2',
      ctap2Version: 'ctap2_1',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
      hasPrf: true,
      ...options,
    },
  });
  const send = (command, more = {}) => devtools.send(`WebAuthn.${command}`, { authenticatorId, ...more });
  return {
    credentials: async () => (await send('getCredentials')).credentials,
    clear: () => send('clearCredentials'),
    unplug: () => send('removeVirtualAuthenticator'),
  };
}

/** Stops the page's next use of a passkey at its prompt, until that is answered or cancelled as a person would. */
export async function holdPrompt(page) {
  await page.evaluate(() => {
    const { credentials } = navigator;
    credentials.get = async (options) => {
      delete credentials.get;
      const answered = await new Promise((resolve) => (globalThis.endPrompt = resolve));
      delete globalThis.endPrompt;
      if (!answered) throw new DOMException('The operation was not allowed.', 'NotAllowedError');
      return credentials.get(options);
    };
  });
  const shown = () => page.waitForFunction(() => !!globalThis.endPrompt, null, { polling: 50 });
  const end = (answered) =>
    shown().then(() => page.evaluate((answered) => globalThis.endPrompt(answered), answered));
  return { shown, answer: () => end(true), cancel: () => end(false) };
}
