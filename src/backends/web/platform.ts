// What `#platform` means in a web page. It has the exports of the one for Node.
import type { Backend } from '../../core/backend.ts';
import type { Platform } from '../../core/platform.ts';
import { supplyFiles } from '../files.ts';
import type { TerminalOptions } from '../node/terminal.ts';
import { browser } from './browser.ts';
import { claimedKeys } from './keyboard.ts';
import { showFailure } from './notices.ts';
import { createFile, loadFile, readFile } from './page-files.ts';
import { pageStorage } from './storage.ts';

export { browser as defaultBackend };

/** In a page, the terminal is the window. */
export function terminal({ input, output, mouse }: TerminalOptions = {}): Backend {
  if (input || output) throw new Error('A page has no streams for terminal(). Use browser() from runeframe/web.');
  return browser({ mouse });
}

/** The time in µs, as finely as the browser tells it. */
export class Stopwatch {
  readonly last = new Float64Array(1);

  read(): void {
    this.last[0] = performance.now() * 1000;
  }
}

/** A page cannot see the garbage collector. */
export function watchCollections(_onPause: (start: number, time: number) => void): () => void {
  return () => {};
}

function isOwnFile(path: string): boolean {
  return URL.canParse(path, location.href) && new URL(path, location.href).origin === location.origin;
}

let lastError = '';

/** The page that the app runs in. Its query string stands in for the environment. */
export const platform: Platform = {
  variable(name) {
    const value = new URLSearchParams(globalThis.location?.search).get(name) ?? undefined;
    // Anyone can write a link, and a recording presses keys, so it must come from this site.
    return name === 'RUNEFRAME_REPLAY' && value && !isOwnFile(value.trim()) ? undefined : value;
  },
  hasTerminal: () => true,
  readFile,
  loadFile,
  supplyFiles,
  storage: pageStorage,
  createFile,
  claimKey(chord) {
    const claim = { chord };
    claimedKeys.add(claim);
    return () => void claimedKeys.delete(claim);
  },
  resolvePath: (path) => new URL(path, location.href).href,
  print: (text) => console.log('%s', text),
  async printError(text) {
    lastError = text;
    console.warn('%s', text);
  },
  exit(status) {
    if (status !== 0) showFailure(document.body, lastError);
  },
  onExit(callback) {
    addEventListener('pagehide', callback);
    return () => removeEventListener('pagehide', callback);
  },
  // Nested timeouts are slowed to 4 ms each, and messages are not.
  nextTurn: () =>
    new Promise((done) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => done(port1.close());
      port2.postMessage(0);
    }),
};
