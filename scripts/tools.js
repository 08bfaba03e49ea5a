import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { npm, root, run } from './run.js';

/** The programs that tests use, each with its Debian package. */
const TOOLS = {
  openssl: 'openssl',
  curl: 'curl',
  'espeak-ng': 'espeak-ng',
  git: 'git',
  'nats-server': 'nats-server',
  nginx: 'nginx',
  'systemd-analyze': 'systemd',
  sqlite3: 'sqlite3',
  'firefox-esr': 'firefox-esr',
  'ssh-keygen': 'openssh-client',
  age: 'age',
  script: 'bsdutils',
  gpg: 'gnupg',
  xmlsec1: 'xmlsec1',
  exiftool: 'libimage-exiftool-perl',
  zip: 'zip',
  unzip: 'unzip',
  sha256sum: 'coreutils',
};

/** Installing these would start a system service, so they are only unpacked. */
const SERVERS = ['nats-server', 'nginx'];
const UNPACKED = join(root, 'node_modules/.cache/tools');

const CHROMIUM_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];

export function onPath(name) {
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  return [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', join(UNPACKED, 'usr/sbin')]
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

function unpack(name) {
  const cwd = mkdtempSync(join(tmpdir(), 'countersign-'));
  try {
    execFileSync('apt-get', ['download', '-qq', name], { cwd, stdio: 'pipe' });
    mkdirSync(UNPACKED, { recursive: true });
    execFileSync('dpkg', ['-x', readdirSync(cwd)[0], UNPACKED], { cwd });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** As root on Debian, apt supplies everything. Elsewhere only Chromium can be fetched. */
export async function installTools() {
  const missing = Object.entries(TOOLS).flatMap(([name, debian]) => (onPath(name) ? [] : [debian]));
  const hasChromium = Boolean(await findChromium());
  // Ubuntu has apt too, but its Chromium is a snap.
  const canApt =
    process.getuid?.() === 0 && existsSync('/etc/debian_version') && !existsSync('/etc/lsb-release');
  if (canApt && (missing.length > 0 || !hasChromium)) {
    const packages = [
      ...missing.filter((name) => !SERVERS.includes(name)),
      ...(hasChromium ? [] : ['chromium']),
    ];
    run('apt-get', ['update', '-qq']);
    if (packages.length > 0)
      run('apt-get', ['install', '-y', '-qq', ...packages], { DEBIAN_FRONTEND: 'noninteractive' });
    for (const name of SERVERS) if (missing.includes(name)) unpack(name);
    return;
  }
  if (!hasChromium) npm('exec', '--', 'playwright-core', 'install', 'chromium', '--no-shell');
  if (missing.length > 0)
    console.warn(`Some tests need these packages, which are not installed: ${missing.join(', ')}`);
}
