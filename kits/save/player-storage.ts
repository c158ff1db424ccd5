import type { AppStorage } from 'runeframe/lowlevel';

/** One player's part of a storage that all players share. */
export function partOf(storage: AppStorage, identity: string): AppStorage {
  // No identity's prefix is the start of another's.
  const prefix = `${encodeURIComponent(identity)} `;
  return {
    read: (name) => storage.read(prefix + name),
    readNow: (name, previous) => storage.readNow(prefix + name, previous),
    readPrevious: (name) => storage.readPrevious(prefix + name),
    write: (name, text) => storage.write(prefix + name, text),
    swap: (name, ...rest) => storage.swap(prefix + name, ...rest),
    list: async () =>
      (await storage.list()).flatMap((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : [])),
    remove: (name) => storage.remove(prefix + name),
  };
}
