/** Built into the page, so that it holds on any static host, and also sent as a header by our own server. */
export const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' blob:",
  // A person may point the app at any relay.
  "connect-src 'self' wss: ws://localhost:* ws://127.0.0.1:*",
  "manifest-src 'self'",
  'media-src blob:',
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');
