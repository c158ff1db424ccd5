import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];

function onPath(names) {
  const paths = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  return paths.find((path) => existsSync(path));
}

/** The Chromium that `CHROMIUM` names, or the first on the PATH. */
export const findChromium = () => process.env.CHROMIUM || onPath(NAMES);

/** The Firefox that `FIREFOX` names, or the first on the PATH. */
export const findFirefox = () => process.env.FIREFOX || onPath(['firefox-esr', 'firefox', 'firefox.exe']);

/** Starts it without a window, and without its own traffic. */
export async function launchChromium(args = [], options = {}) {
  const executablePath = findChromium();
  if (!executablePath) throw new Error('Chromium was not found. Install it, or set CHROMIUM to its path.');
  const { chromium } = await import('playwright-core');
  return chromium.launch({
    executablePath,
    args: ['--disable-gpu', '--disable-quic', ...args],
    timeout: 180_000,
    ...options,
  });
}
