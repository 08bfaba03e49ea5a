/** Why no passkey can be made on this page, if that can be told without a prompt. The app itself needs HTTPS. */
export function passkeyObstacle(): string | undefined {
  const { hostname } = location;
  if (/^[\d.]+$|^\[/.test(hostname)) {
    const named = /^(127\.|\[::1\])/.test(hostname) ? 'localhost' : 'a domain name';
    return `Passkeys do not work at an IP address such as ${hostname}. Open the app at ${named} instead. It starts empty there, so bring a backup.`;
  }
  return 'PublicKeyCredential' in window ? undefined : 'This browser does not support passkeys.';
}
