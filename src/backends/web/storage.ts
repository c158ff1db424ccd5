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

function erase(key: string): void {
  for (const each of [key + PREVIOUS, key]) localStorage.removeItem(each);
}

function replace(key: string, text: string, keepPrevious = false): void {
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
  keep(keepPrevious ? older : old);
}

/** An app's entries in `localStorage`. Its writes are done on return, so a save made as the tab closes is kept. */
export function pageStorage(appName: string): AppStorage {
  const prefix = `runeframe/${encodeName(appName, 'name of the app')}/`;
  const withKey = <Result>(verb: string, name: string, work: (key: string) => Result): Result =>
    attempt(`${verb} ${show(name)}`, () => work(prefix + encodeName(name, 'name of a save')));
  const readNow = (name: string, previous = false): string | undefined =>
    withKey('read', name, (key) => localStorage.getItem(previous ? key + PREVIOUS : key) ?? undefined);
  return {
    read: async (name) => readNow(name),
    readNow,
    readPrevious: async (name) => readNow(name, true),
    write: async (name, text) => withKey('save', name, (key) => replace(key, text)),
    swap: async (name, expected, text, keepPrevious) =>
      withKey(text === undefined ? 'remove' : 'save', name, (key) => {
        const found = localStorage.getItem(key);
        if (found !== null && found !== expected) return found;
        if (text === undefined) erase(key);
        else replace(key, text, keepPrevious);
        return undefined;
      }),
    remove: async (name) => withKey('remove', name, erase),
    list: async () =>
      attempt('list the saves', () => {
        const keys = Object.keys(localStorage).filter((key) => key.startsWith(prefix));
        return keys.flatMap((key) => decodeName(key.slice(prefix.length)) ?? []).sort();
      }),
  };
}
