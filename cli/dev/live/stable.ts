/** Any function. */
export type Callable = (...args: never[]) => unknown;

const ids = new WeakMap<object, number>();
const targets = new WeakMap<Callable, { current: Callable }>();
let lastId = 0;

/** Marks something that is the same object before and after a reload, and so is compared by identity. */
export function stable<Value>(value: Value): Value {
  if (Object(value) === value && !ids.has(value as object)) ids.set(value as object, ++lastId);
  return value;
}

/** The number of something stable. */
export function idOf(value: object): number | undefined {
  return ids.get(value);
}

/** The function that a stub stands for now. Any other stands for itself. */
export function targetOf<Fn extends Callable>(fn: Fn): Fn {
  const target = targets.get(fn)?.current;
  return target ? (targetOf(target) as Fn) : fn;
}

/** The source of a function, or of the one that it stands for. */
export function sourceOf(fn: Callable | undefined): string {
  return String(fn && targetOf(fn));
}

/** A stable function that calls `fn`: the given stub, or a new one. */
export function stubFor<Fn extends Callable>(fn: Fn, old?: Callable): Fn {
  const stub = old ?? createStub();
  (targets.get(stub) as { current: Callable }).current = fn;
  // The bundler numbers the names that two modules share.
  const name = fn.name.replace(/(\$\d+)?(\$hot)?$/, '');
  if (!targets.has(fn)) Object.defineProperty(fn, 'name', { value: name });
  return Object.defineProperties(stub, { name: { value: name }, length: { value: fn.length } }) as Fn;
}

function createStub(): Callable {
  const target = { current: (): unknown => undefined };
  function stub(this: unknown, ...args: never[]): unknown {
    return new.target ? Reflect.construct(target.current, args, new.target) : Reflect.apply(target.current, this, args);
  }
  targets.set(stable(stub), target);
  // The engine takes two functions of one name and source for one view.
  return Object.defineProperty(stub, 'toString', { value: () => `function () { /* ${idOf(stub)} */ }` });
}

/** What each run of a program's setup makes, by name. Namesakes are told apart by their order. */
export class ByName<Entry> {
  private readonly entries = new Map<string, Entry>();
  private readonly counts = new Map<string, number>();
  private readonly used = new Set<string>();

  /** Starts a run. */
  begin(): void {
    this.counts.clear();
    this.used.clear();
  }

  /** Stores what `make` gives for the entry that the last run had in this place. */
  take(name: string, make: (old: Entry | undefined) => Entry): Entry {
    const count = this.counts.get(name) ?? 0;
    const key = `${count} ${name}`;
    const entry = make(this.entries.get(key));
    this.counts.set(name, count + 1);
    this.entries.set(key, entry);
    this.used.add(key);
    return entry;
  }

  /** Takes out the entries that this run has not asked for. */
  drop(): Entry[] {
    const unused = [...this.entries].filter(([key]) => !this.used.has(key));
    for (const [key] of unused) this.entries.delete(key);
    return unused.map(([, entry]) => entry);
  }

  values(): Iterable<Entry> {
    return this.entries.values();
  }
}
