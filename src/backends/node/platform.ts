// What `#platform` means on Node, Bun and Deno. Nothing else outside this folder knows the runtime.
import { closeSync, fchmodSync, fstatSync, openSync, promises, readFileSync, readSync, writeSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Backend } from '../../core/backend.ts';
import type { Platform, WritableFile } from '../../core/platform.ts';
import { checkFileSize, fetchFile, supplied, supplyFiles } from '../files.ts';
import { watchCallbacks } from './callbacks.ts';
import { restart } from './restart.ts';
import { folderStorage } from './storage.ts';
import { terminal } from './terminal.ts';

export { Stopwatch, watchCollections } from './stopwatch.ts';
export { terminal };
/** The backend that an app runs on unless it is given one: the terminal in Node, and a canvas in a page. */
export const defaultBackend: () => Backend = terminal;

/** Node takes a `file:` URL only as an object, and `import.meta.resolve` gives a string. */
const onDisk = (path: string | URL): string | URL =>
  typeof path === 'string' && path.startsWith('file://') ? new URL(path) : path;

function readFile(path: string | URL, limit?: number): Uint8Array {
  const given = supplied(path);
  if (given) return given.subarray(0, limit);
  if (limit === undefined) return readFileSync(onDisk(path));
  const bytes = new Uint8Array(limit);
  const descriptor = openSync(onDisk(path), 'r');
  try {
    return bytes.subarray(0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}

async function loadFile(path: string | URL, most?: number): Promise<Uint8Array> {
  const given = supplied(path);
  if (given) return given;
  if (/^(?:https?:\/\/|data:)/i.test(String(path))) return fetchFile(path, most);
  const file = onDisk(path);
  if (most !== undefined) {
    const stats = await promises.stat(file);
    if (stats.isCharacterDevice()) throw new Error('It is a device, not a file.');
    checkFileSize(stats.size, most);
  }
  return promises.readFile(file);
}

/** `open` sets the mode of a new file only. */
function narrowMode(descriptor: number, mode: number): void {
  const stats = fstatSync(descriptor);
  if (!stats.isFile() || (stats.mode & 0o666 & ~mode) === 0) return;
  try {
    fchmodSync(descriptor, stats.mode & mode);
  } catch {
    // Some file systems have no modes, and another user's file is that user's to protect.
  }
}

function createFile(path: string | URL, mode: number): WritableFile {
  const descriptor = openSync(onDisk(path), 'w', mode);
  narrowMode(descriptor, mode);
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
  loadFile,
  supplyFiles,
  storage: folderStorage,
  createFile,
  claimKey: () => () => {},
  resolvePath: (path) => resolve(onDisk(path) instanceof URL ? fileURLToPath(path) : String(path)),
  print: (text) => void process.stdout.write(text),
  printError: (text) => new Promise((done) => process.stderr.write(text, () => done())),
  exit: (status) => process.exit(status),
  onExit(callback) {
    process.on('exit', callback);
    return () => process.off('exit', callback);
  },
  nextTurn: () => new Promise((done) => setImmediate(done)),
  watchCallbacks,
  restart,
};
