import { type Container, isContainer, Snapshot } from './snapshot.ts';
import { ByName, type Callable, idOf, sourceOf } from './stable.ts';

/** A value that a program's setup made, with what it was like then. */
export interface Made {
  readonly value: unknown;
  readonly snapshot: Snapshot;
}

/**
 * A program's setup is all that it does before `app.run()`. It runs again on each reload, and the parts of `dev` note
 * here what they find.
 */
export class Setup {
  /** Whether it is running now. */
  open = false;
  /** Whether the app has started, so that this is a reload. */
  again = false;
  /** Why the world cannot be kept. */
  obstacle: string | undefined = undefined;
  /** What to tell the user about this reload. */
  note: string | undefined = undefined;
  /** For each new object that equals the one from the run before, that one, which has been played with and stays. */
  readonly kept = new Map<unknown, unknown>();
  /** For each old object or function that does not stay, its successor. */
  readonly replaced = new Map<unknown, unknown>();
  /** The calls that the plugin which is being applied has made. */
  recording: (() => unknown)[] | undefined = undefined;
  private code = '';
  private readonly tables: { begin(): void }[] = [];

  /** A table whose runs are those of the setup. */
  table<Entry>(): ByName<Entry> {
    const table = new ByName<Entry>();
    this.tables.push(table);
    return table;
  }

  begin(code: string): void {
    this.code = code;
    this.open = true;
    this.note = undefined;
    this.kept.clear();
    this.replaced.clear();
    for (const table of this.tables) table.begin();
  }

  /** Whether a function was written in the program, and not in a package. */
  owns(fn: Callable): boolean {
    return this.code.includes(sourceOf(fn));
  }

  /** Makes a call, and notes it for the reloads on which its plugin is not run again. */
  record<Result>(call: () => Result): Result {
    const result = call();
    this.recording?.push(call);
    return result;
  }

  /** Asks for a restart. The first reason is the one that is told. */
  restart(reason: string): void {
    this.obstacle ??= reason;
  }

  /** Returns `old`, given the new functions, if the edit left its first value the same. Otherwise it returns the new. */
  renew(old: Made | undefined, value: unknown, snapshot = new Snapshot(value)): Made {
    if (old === undefined) return { value, snapshot };
    if (snapshot.opaque || snapshot.print !== old.snapshot.print) {
      this.pair(old.value, value, this.replaced);
      return { value, snapshot };
    }
    this.pair(value, old.value, this.kept);
    const { functions } = old.snapshot;
    for (const [index, { holder, key, fn }] of functions.entries()) {
      const successor = snapshot.functions[index].fn;
      if (holder[key] === fn) holder[key] = successor;
      this.replaced.set(fn, successor);
      functions[index] = { holder, key, fn: successor };
    }
    return old;
  }

  /** A new value, in which every object that has an old one that stays is that one. */
  withKept(value: unknown, seen = new Set<unknown>()): unknown {
    if (this.kept.has(value)) return this.kept.get(value);
    if (!isContainer(value) || seen.has(value) || idOf(value) !== undefined) return value;
    seen.add(value);
    for (const [key, { value: part, writable }] of Object.entries(Object.getOwnPropertyDescriptors(value))) {
      if (writable && typeof part === 'object') value[key] = this.withKept(part, seen);
    }
    return value;
  }

  /** Maps one value to another, and each of its parts to the part of the same name. */
  private pair(from: unknown, to: unknown, map: Map<unknown, unknown>): void {
    const kinds = map === this.kept ? ['object'] : ['object', 'function'];
    if (from === to || !from || !to || typeof from !== typeof to || !kinds.includes(typeof from) || map.has(from))
      return;
    map.set(from, to);
    // Items move about in a list, so their places say nothing.
    if (!isContainer(from) || !isContainer(to) || Array.isArray(from)) return;
    const partOf = (holder: Container, key: string): unknown => Object.getOwnPropertyDescriptor(holder, key)?.value;
    for (const key of Object.keys(from)) this.pair(partOf(from, key), partOf(to, key), map);
  }
}
