// What `#platform` means on Node, Bun and Deno. Nothing else outside this folder knows the runtime.
import { closeSync, openSync, readFileSync, readSync, writeSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Platform, WritableFile } from '../../core/platform.ts';

export { Stopwatch, watchCollections } from './stopwatch.ts';
export { terminal as defaultBackend } from './terminal.ts';

function readFile(path: string | URL, limit?: number): Uint8Array {
  if (limit === undefined) return readFileSync(path);
  const bytes = new Uint8Array(limit);
  const descriptor = openSync(path, 'r');
  try {
    return bytes.subarray(0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}

function createFile(path: string | URL, mode: number): WritableFile {
  const descriptor = openSync(path, 'w', mode);
  return {
    write(bytes, length, position) {
      for (let done = 0; done < length; ) {
        done += writeSync(descriptor, bytes, done, length - done, position === undefined ? null : position + done);
      }
    },
    close: () => closeSync(descriptor),
  };
}

/** The runtime that the app runs in: its files, its environment and its process. */
export const platform: Platform = {
  variable: (name) => process.env[name],
  hasTerminal: () => process.stdout.isTTY && process.stdin.isTTY && process.env.TERM !== 'dumb',
  readFile,
  createFile,
  resolvePath: (path) => resolve(path),
  print: (text) => void process.stdout.write(text),
  printError: (text) => new Promise((done) => process.stderr.write(text, () => done())),
  exit: (status) => process.exit(status),
  onExit(callback) {
    process.on('exit', callback);
    return () => process.off('exit', callback);
  },
  nextTurn: () => new Promise((done) => setImmediate(done)),
};
