import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromium } from 'playwright-core';
import { findChromium } from '../../scripts/tools.js';

export const DESKTOP = { width: 1280, height: 800 };
export const PHONE = { width: 360, height: 740 };

/** Runs the built command, and waits for the address that it prints. */
export async function startApp(command = [process.execPath, 'lib/cli/main.js', '--port', '0'], options = {}) {
  const child = spawn(command[0], command.slice(1), { stdio: ['ignore', 'pipe', 'inherit'], ...options });
  const failed = once(child, 'exit').then(([code]) =>
    Promise.reject(new Error(`The app ended with ${code}`)),
  );
  const [line] = await Promise.race([once(child.stdout, 'data'), failed]);
  const output = [String(line)];
  child.stdout.on('data', (more) => output.push(String(more)));
  return {
    url: /https?:[^\s"]+/.exec(String(line))[0],
    pid: child.pid,
    child,
    output,
    stop: () => child.kill(),
  };
}

const DISABLED = [
  // Pages of the browser's own frame, which cost each new profile three times what the rest of it does.
  ...['WebUIOmniboxPopup', 'WebUIOmniboxAimPopup', 'WebUIOmniboxFullPopup', 'InitialWebUI'],
  ...['WebUIReloadButton', 'PreloadTopChromeWebUI'],
  // Playwright's own list, which this flag replaces.
  ...'AvoidUnnecessaryBeforeUnloadCheckSync DestroyProfileOnBrowserClose HttpsUpgrades HttpsFirstBalancedModeAutoEnable LensOverlay MediaRouter PaintHolding SuppressFullscreenFromUnfocusedView ThirdPartyStoragePartitioning AvoidCorsURLLoaderRestartOnRedirect TcpPortRandomizationWin OptimizationHints NetworkTimeServiceQuerying AimEnabled PreconnectToSearch'.split(
    ' ',
  ),
];

/** With `microphone`, the path of a WAV file, Chromium's fake capture device plays that file. */
export async function launchOptions({ microphone = undefined, args = [] } = {}) {
  const fake = ['--use-fake-device-for-media-stream', `--use-file-for-fake-audio-capture=${microphone}`];
  return {
    executablePath: await findChromium(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      `--disable-features=${DISABLED.join()}`,
      ...(microphone ? fake : []),
      ...args,
    ],
  };
}

export async function launch(options) {
  return chromium.launch(await launchOptions(options));
}
