import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { npm, run } from './run.js';

/** The programs that tests use, each with its Debian package. */
const TOOLS = {
  openssl: 'openssl',
  'espeak-ng': 'espeak-ng',
  git: 'git',
  'nats-server': 'nats-server',
  'firefox-esr': 'firefox-esr',
  'ssh-keygen': 'openssh-client',
  age: 'age',
  script: 'bsdutils',
  gpg: 'gnupg',
  xmlsec1: 'xmlsec1',
  zip: 'zip',
  unzip: 'unzip',
  sha256sum: 'coreutils',
};
const CHROMIUM_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

export function onPath(name) {
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  return `${process.env.PATH ?? ''}${delimiter}/usr/sbin`
    .split(delimiter)
    .map((folder) => join(folder, file))
    .find((path) => existsSync(path));
}

/** From `CHROMIUM_PATH`, PATH, or an earlier download by Playwright. */
export async function findChromium() {
  const given = process.env.CHROMIUM_PATH;
  if (given && !existsSync(given)) throw new Error(`CHROMIUM_PATH names ${given}, which does not exist.`);
  const installed = given || CHROMIUM_NAMES.map(onPath).find(Boolean);
  if (installed) return installed;
  const downloaded = (await import('playwright-core')).chromium.executablePath();
  return existsSync(downloaded) ? downloaded : undefined;
}

/** As root on Debian, apt supplies everything. Elsewhere only Chromium can be fetched. */
export async function installTools() {
  const missing = Object.entries(TOOLS).flatMap(([name, debian]) => (onPath(name) ? [] : [debian]));
  const hasChromium = Boolean(await findChromium());
  // Ubuntu has apt too, but its Chromium is a snap.
  const canApt =
    process.getuid?.() === 0 && existsSync('/etc/debian_version') && !existsSync('/etc/lsb-release');
  if (canApt && (missing.length > 0 || !hasChromium)) {
    const packages = [...missing, ...(hasChromium ? [] : ['chromium'])];
    run('apt-get', ['update', '-qq']);
    run('apt-get', ['install', '-y', '-qq', ...packages], { DEBIAN_FRONTEND: 'noninteractive' });
    return;
  }
  if (!hasChromium) npm('exec', '--', 'playwright-core', 'install', 'chromium', '--no-shell');
  if (missing.length > 0)
    console.warn(`Some tests need these packages, which are not installed: ${missing.join(', ')}`);
}
