import { promises as fs, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import { decodeText } from '../../core/decode-text.ts';
import type { AppStorage } from '../../core/platform.ts';
import { printable, show } from '../../core/show.ts';
import { decodeName, encodeName } from '../files.ts';

const ENDING = '.json';
const PREVIOUS = '.previous';
/** A draft this old was left by a process that died. */
const STALE_MS = 3_600_000;
/** So was a lock this old. */
const STALE_LOCK_MS = 3000;

/** Whether a text may be replaced. */
type Wanted = (text: string) => boolean;

/** The last call on each folder, which the next one waits for. */
const queues = new Map<string, Promise<unknown>>();

const codeOf = (error: unknown): string | undefined => (error as { code?: string }).code;
const ignore = (): undefined => undefined;

function unlessMissing(error: unknown): undefined {
  if (codeOf(error) !== 'ENOENT') throw error;
}

function dataFolder(): string {
  const { XDG_DATA_HOME, APPDATA } = process.env;
  if (XDG_DATA_HOME && isAbsolute(XDG_DATA_HOME)) return XDG_DATA_HOME;
  if (process.platform === 'win32') return APPDATA || join(homedir(), 'AppData', 'Roaming');
  return join(homedir(), process.platform === 'darwin' ? 'Library/Application Support' : '.local/share');
}

/** Waits until a folder, or a file with this text, is on the disk. */
async function flush(path: string, content?: string | Uint8Array): Promise<void> {
  const handle = await fs.open(path, content === undefined ? 'r' : 'wx', 0o600);
  try {
    if (content !== undefined) await handle.writeFile(content);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** On Windows a rename fails for as long as a virus scanner has the file open. */
async function rename(from: string, to: string): Promise<void> {
  for (let wait = 10; ; wait *= 2) {
    try {
      return await fs.rename(from, to);
    } catch (error) {
      if (process.platform !== 'win32' || wait > 1000 || !/^(EPERM|EBUSY|EACCES)$/.test(codeOf(error) ?? ''))
        throw error;
      await new Promise((done) => setTimeout(done, wait));
    }
  }
}

async function removeStaleDrafts(folder: string): Promise<void> {
  for (const name of await fs.readdir(folder)) {
    const made = /^\.draft-(\d+)-/.exec(name)?.[1];
    if (made && Date.now() - Number(made) > STALE_MS) await fs.unlink(join(folder, name)).catch(ignore);
  }
}

/** Keeps other processes from a file for the few calls between a look at it and a rename. */
async function locked<Result>(file: string, work: () => Promise<Result>): Promise<Result> {
  const lock = `${file}.lock`;
  for (;;) {
    try {
      await fs.mkdir(lock);
      break;
    } catch (error) {
      if (codeOf(error) !== 'EEXIST') throw error;
      const made = (await fs.stat(lock).catch(unlessMissing))?.mtimeMs ?? Date.now();
      if (Math.abs(Date.now() - made) > STALE_LOCK_MS) await fs.rmdir(lock).catch(unlessMissing);
      else await new Promise((done) => setTimeout(done, 5));
    }
  }
  try {
    return await work();
  } finally {
    await fs.rmdir(lock).catch(ignore);
  }
}

/** Changes a file unless it has a text that is not wanted, which it then returns. */
function unlessOther(file: string, wanted: Wanted, change: () => Promise<void>): Promise<string | undefined> {
  return locked(file, async () => {
    const found = await readText(file);
    if (found !== undefined && !wanted(found)) return found;
    await change();
    return undefined;
  });
}

async function erase(file: string): Promise<void> {
  // In this order, a kill between the two cannot bring an older save back.
  for (const path of [file + PREVIOUS, file]) await fs.unlink(path).catch(unlessMissing);
}

/** The file is only ever touched by one rename, of a draft that is whole and on the disk. */
async function replace(file: string, text: string, wanted: Wanted, keepPrevious = false): Promise<string | undefined> {
  const folder = dirname(file);
  const created = await fs.mkdir(folder, { recursive: true, mode: 0o700 });
  await removeStaleDrafts(folder);
  const draft = join(folder, `.draft-${Date.now()}-${process.pid}-${Math.random().toString(36).slice(2)}`);
  const copy = draft + PREVIOUS;
  try {
    // A text that begins with U+FEFF gets a BOM, since reading drops one.
    await flush(draft, text.startsWith('\uFEFF') ? `\uFEFF${text}` : text);
    const old = keepPrevious ? undefined : await fs.readFile(file).catch(unlessMissing);
    if (old) await flush(copy, old);
    const other = await unlessOther(file, wanted, async () => {
      if (old) await rename(copy, file + PREVIOUS);
      await rename(draft, file);
    });
    if (other !== undefined) return other;
  } finally {
    for (const path of [draft, copy]) await fs.unlink(path).catch(ignore);
  }
  // Windows cannot open a folder, and needs no such flush.
  await flush(folder).catch(ignore);
  if (created) await flush(dirname(folder)).catch(ignore);
  return undefined;
}

async function readText(file: string): Promise<string | undefined> {
  const bytes = await fs.readFile(file).catch(unlessMissing);
  return bytes && decodeText(bytes);
}

/** An app's folder among the user's data, with one file for each name. */
export function folderStorage(appName: string): AppStorage {
  const folder = join(dataFolder(), encodeName(appName, 'name of the app'));

  const fileOf = (name: string): string => join(folder, encodeName(name, 'name of a save') + ENDING);

  function explained(doing: string, cause: Error): Error {
    const code = codeOf(cause);
    const isFull = code === 'ENOSPC' || code === 'EDQUOT';
    const advice = isFull ? 'Free some space on the disk' : 'Check that folder and its permissions';
    const message = printable(`Cannot ${doing} in ${folder} (${cause.message.split(',')[0]}). ${advice}.`);
    return Object.assign(new Error(message, { cause }), { code });
  }

  function inTurn<Result>(doing: string, work: () => Promise<Result>): Promise<Result> {
    const result = (queues.get(folder) ?? Promise.resolve()).then(work).catch((cause: Error) => {
      throw explained(doing, cause);
    });
    queues.set(folder, result.catch(ignore));
    return result;
  }

  async function withFile<Result>(
    verb: string,
    name: string,
    work: (file: string) => Promise<Result>,
  ): Promise<Result> {
    const file = fileOf(name);
    return inTurn(`${verb} ${show(name)}`, () => work(file));
  }

  return {
    read: (name) => withFile('read', name, readText),
    readNow(name, previous) {
      const file = fileOf(name) + (previous ? PREVIOUS : '');
      try {
        return decodeText(readFileSync(file));
      } catch (cause) {
        if (codeOf(cause) === 'ENOENT') return undefined;
        throw explained(`read ${show(name)}`, cause as Error);
      }
    },
    readPrevious: (name) => withFile('read', name, (file) => readText(file + PREVIOUS)),
    write: async (name, text) => void (await withFile('save', name, (file) => replace(file, text, () => true))),
    swap(name, expected, text, keepPrevious) {
      const wanted: Wanted = (found) => found === expected;
      if (text !== undefined) return withFile('save', name, (file) => replace(file, text, wanted, keepPrevious));
      return withFile('remove', name, (file) => unlessOther(file, wanted, () => erase(file)).catch(unlessMissing));
    },
    remove: (name) => withFile('remove', name, erase),
    list: () =>
      inTurn('list the saves', async () => {
        const files = (await fs.readdir(folder).catch(unlessMissing)) ?? [];
        const saves = files.filter((file) => file.endsWith(ENDING));
        return saves.flatMap((file) => decodeName(file.slice(0, -ENDING.length)) ?? []).sort();
      }),
  };
}
