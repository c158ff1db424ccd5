import type { Reads } from './reads.ts';
import type { DeepReadonly, StateHandle } from './tokens.ts';

/** Something that depends on signals. */
export interface Reader {
  /** One of them changed. `mutated` is its value if that was changed in place. */
  hear(signal: Signal, mutated: unknown): void;
}

/** Tells the readers of a value that it changed. */
export class Signal {
  readonly name: string;
  revision = 0;
  readonly readers = new Set<Reader>();
  private readonly onNotify: () => void;

  constructor(name: string, onNotify: () => void) {
    this.name = name;
    this.onNotify = onNotify;
  }

  /** Adds a reader, and returns whether it is new. */
  subscribe(reader: Reader): boolean {
    return this.readers.size < this.readers.add(reader).size;
  }

  unsubscribe(reader: Reader): void {
    this.readers.delete(reader);
  }

  notify(mutated?: unknown): void {
    this.revision++;
    if (this.readers.size > 0) for (const reader of this.readers) reader.hear(this, mutated);
    this.onNotify();
  }
}

interface ReadContext {
  readonly reads: Reads | undefined;
}

/** One piece of state: a value and its signal. */
export class StateCell<Value> implements StateHandle<Value> {
  private value: Value;
  private readonly create: () => Value;
  private readonly signal: Signal;
  private readonly context: ReadContext;

  constructor(value: Value, create: () => Value, signal: Signal, context: ReadContext) {
    this.context = context;
    this.value = value;
    this.create = create;
    this.signal = signal;
  }

  get(): DeepReadonly<Value> {
    this.context.reads?.note(this.signal);
    return this.value as DeepReadonly<Value>;
  }

  getMut(): Value {
    this.signal.notify(this.value);
    return this.value;
  }

  set(value: Value): void {
    // The same object may have been changed in place, so only an equal primitive is no change.
    if (Object.is(value, this.value) && (typeof value !== 'object' || value === null)) return;
    const mutated = value === this.value ? value : undefined;
    this.value = value;
    this.signal.notify(mutated);
  }

  reset(): void {
    this.set(this.create());
  }
}
