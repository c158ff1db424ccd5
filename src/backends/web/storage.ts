import type { AppStorage } from '../../core/platform.ts';
import { show } from '../../core/show.ts';
import { decodeName, encodeName } from '../files.ts';

const PREVIOUS = '.previous';

function attempt<Result>(doing: string, work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof DOMException)) throw cause;
    const full = cause.name === 'QuotaExceededError';
    const why = full
      ? "the browser's storage for this site is full. Remove some saves, or save less"
      : 'the browser does not let this page store data. Allow that in its settings for this site';
    throw Object.assign(new Error(`Cannot ${doing}: ${why}.`, { cause }), { code: full ? 'ENOSPC' : 'EACCES' });
  }
}

function replace(key: string, text: string): void {
  const old = localStorage.getItem(key);
  const older = localStorage.getItem(key + PREVIOUS);
  const keep = (previous: string | null): void => {
    try {
      if (previous !== null) localStorage.setItem(key + PREVIOUS, previous);
    } catch {
      // Where there is room for only one, the save matters more than its spare.
    }
  };
  localStorage.removeItem(key + PREVIOUS);
  try {
    localStorage.setItem(key, text);
  } catch (error) {
    keep(older);
    throw error;
  }
  keep(old);
}

/** An app's entries in `localStorage`. Its writes are done on return, so a save made as the tab closes is kept. */
export function pageStorage(appName: string): AppStorage {
  const prefix = `runeframe/${encodeName(appName, 'name of the app')}/`;
  const withKey = <Result>(verb: string, name: string, work: (key: string) => Result): Result =>
    attempt(`${verb} ${show(name)}`, () => work(prefix + encodeName(name, 'name of a save')));
  const readNow = (name: string): string | undefined =>
    withKey('read', name, (key) => localStorage.getItem(key) ?? undefined);
  return {
    read: async (name) => readNow(name),
    readNow,
    readPrevious: async (name) => withKey('read', name, (key) => localStorage.getItem(key + PREVIOUS) ?? undefined),
    write: async (name, text) => withKey('save', name, (key) => replace(key, text)),
    remove: async (name) =>
      withKey('remove', name, (key) => {
        for (const each of [key + PREVIOUS, key]) localStorage.removeItem(each);
      }),
    list: async () =>
      attempt('list the saves', () => {
        const keys = Object.keys(localStorage).filter((key) => key.startsWith(prefix));
        return keys.flatMap((key) => decodeName(key.slice(prefix.length)) ?? []).sort();
      }),
  };
}
