import type { AppStorage } from 'runeframe/lowlevel';

/** What a slot held at the start: its text, or if that could not be used, that and the one before it. */
export type Found = string | null | [text: string, previous: string | null];

/** An app's storage, which does one job at a time. */
export class Shelf {
  private readonly find: () => AppStorage;
  private found: AppStorage | undefined = undefined;
  private last: Promise<unknown> | undefined = undefined;

  constructor(find: () => AppStorage) {
    this.find = find;
  }

  get storage(): AppStorage {
    this.found ??= this.find();
    return this.found;
  }

  /** A job starts at once if it can, since a page that is closing has no later. */
  inTurn<Result>(job: (storage: AppStorage) => Promise<Result>): Promise<Result> {
    const start = async (): Promise<Result> => job(this.storage);
    const result = this.last ? this.last.then(start) : start();
    const end = (): void => {
      if (this.last === ended) this.last = undefined;
    };
    const ended = result.then(end, end);
    this.last = ended;
    return result;
  }
}

/** Whether some work ends without an error. */
export function succeeds(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}

/** Whether a slot is another, or was kept beside that. */
export function isOfFamily(name: string, base: string): boolean {
  return name === base || (name.startsWith(base) && /^ \((\d+|unreadable( \d+)?)\)$/.test(name.slice(base.length)));
}

/**
 * One name in the storage, as one reader knows it. It never writes over a text that it has not seen, nor over one that
 * could not be loaded. Only I/O functions may use it.
 */
export class Slot {
  readonly name: string;
  private readonly shelf: Shelf;
  /** The name that those beside it are named after. */
  private readonly base: string;
  private seen: string | undefined = undefined;
  /** The text before that, as far as it knows. */
  private spare: string | undefined = undefined;
  /** The texts to set aside before it changes. */
  private unreadable: string[] = [];
  /** Where it writes since a conflict. */
  private beside: Slot | undefined = undefined;

  constructor(shelf: Shelf, name: string, base = name) {
    this.shelf = shelf;
    this.name = name;
    this.base = base;
  }

  /** Reads it at once. `check` throws for a text that cannot be loaded. */
  open(check: (text: string) => unknown): Found {
    const { storage } = this.shelf;
    const text = storage.readNow(this.name);
    const previous = storage.readNow(this.name, true);
    this.spare = previous;
    if (this.note(text, check)) return text ?? null;
    if (previous !== undefined && !succeeds(() => check(previous))) this.unreadable.push(previous);
    return [text as string, previous ?? null];
  }

  /** Takes a text as what it holds, and returns whether that can be loaded. */
  note(text: string | undefined, check: (text: string) => unknown): boolean {
    this.seen = text;
    this.beside = undefined;
    this.unreadable = text === undefined || succeeds(() => check(text)) ? [] : [text];
    return this.unreadable.length === 0;
  }

  /** Writes a text, or empties it. If another has changed it, it gives that one's text instead. */
  async put(text: string | undefined): Promise<string | undefined> {
    const { storage } = this.shelf;
    for (;;) {
      for (const bad of this.unreadable) await this.keep(bad, (count) => `unreadable${count > 1 ? ` ${count}` : ''}`);
      const other = await storage.swap(this.name, this.seen, text, this.unreadable.length > 0);
      if (other === undefined || other === text) {
        if (this.unreadable.length === 0) this.spare = this.seen;
        this.seen = text;
        this.unreadable = [];
        return undefined;
      }
      // What no game wrote is damage, but a spare that is another's shows that its save was damaged, and not this one's.
      const spare = storage.readNow(this.name, true) ?? this.spare;
      if (succeeds(() => JSON.parse(other)) || spare !== this.spare) return other;
      this.seen = other;
      this.unreadable = [other];
    }
  }

  /** Writes a text here, or if another has changed it, beside it. It gives the name that has the text. */
  async write(text: string): Promise<string> {
    if (this.beside) return this.beside.write(text);
    if ((await this.put(text)) === undefined) return this.name;
    this.beside = await this.keep(text, (count) => String(count + 1));
    return this.beside.name;
  }

  /** Like `write`, unless it has that text. */
  async update(text: string): Promise<string> {
    if (this.beside) return this.beside.update(text);
    const { storage } = this.shelf;
    // Another may have ended this game, or the disk may have damaged it.
    const isKept = text === this.seen && succeeds(() => JSON.parse(storage.readNow(this.name) ?? ''));
    return isKept ? this.name : this.write(text);
  }

  /** Empties what this reader wrote or read, and returns whether another's text was left alone. */
  async clear(): Promise<boolean> {
    return this.beside ? this.beside.clear() : (await this.put(undefined)) !== undefined;
  }

  /** Puts a text under the first free name beside this one. */
  private async keep(text: string, label: (count: number) => string): Promise<Slot> {
    for (let count = 1; ; count++) {
      const slot = new Slot(this.shelf, `${this.base} (${label(count)})`, this.base);
      const other = await this.shelf.storage.swap(slot.name, undefined, text);
      slot.seen = text;
      if (other === undefined || (other === text && this.unreadable.includes(text))) return slot;
    }
  }
}

/** Loads the newest text of a slot that can be loaded, and tells what was wrong with a newer one. */
export function loadFound<Value>(
  found: Found,
  load: (text: string) => Value,
): { readonly value?: Value; readonly error?: unknown } {
  let error: unknown;
  for (const text of [found].flat()) {
    try {
      if (text !== null) return { value: load(text), error };
    } catch (cause) {
      error ??= cause;
    }
  }
  return { error };
}
