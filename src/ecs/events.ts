import type { Inbox } from './inbox.ts';
import type { Token } from './tokens.ts';

/** What an event's token injects. A loop visits those that were sent since this system or view last ran, in order. */
export interface Events<Payload> extends Iterable<Payload> {
  /** How many there are. */
  readonly size: number;
  /** Sends one to every reader, the sender among them. */
  send(...payload: undefined extends Payload ? [payload?: Payload] : [payload: Payload]): void;
}

/** A kind of event. */
export interface EventToken<Payload = void> extends Token<Events<Payload>> {
  readonly kind: 'event';
}

/** Every kind of event so far: a save may name one that its world has not met. */
export const definedEvents: WeakRef<Token>[] = [];

/** Defines an event: `const Hit = defineEvent<{ damage: number }>('Hit')`. */
export function defineEvent<Payload = void>(name: string): EventToken<Payload> {
  const event = { kind: 'event', name } as const;
  definedEvents.push(new WeakRef(event));
  return event;
}

/** For a reader that does not run, this many are kept, beside those of the last two frames. */
export const MAX_WAITING = 65_536;

const NOTHING: readonly never[] = [];

/** The events of one kind in one world, kept until every reader has had them. */
export class Channel<Payload = unknown> {
  readonly name: string;
  /** How many were ever kept. */
  total = 0;
  readonly readers = new Set<ChannelReader<Payload>>();
  /** Told of each event, read or not. */
  tap: ((payload: Payload) => void) | undefined = undefined;
  private items: Payload[] = [];
  /** The `total` when the last frame ended, and the one before it. */
  private lastEnd = 0;
  private earlierEnd = 0;
  private readonly wake: () => void;

  constructor(name: string, wake: () => void) {
    this.name = name;
    this.wake = wake;
  }

  send(payload: Payload): void {
    this.tap?.(payload);
    if (this.readers.size === 0) return;
    this.items.push(payload);
    this.total++;
    this.wake();
  }

  since(position: number): readonly Payload[] {
    return position === this.total ? NOTHING : this.items.slice(position - this.total);
  }

  /** Forgets what no reader waits for. `onLoss` is told when one that reads them has fallen too far behind. */
  endFrame(onLoss: (channel: Channel<Payload>) => void): void {
    if (this.items.length === 0) return;
    const oldest = this.earlierEnd - MAX_WAITING;
    let needed = this.total;
    for (const reader of this.readers) {
      if (reader.position < oldest && reader.reads) onLoss(this);
      reader.position = Math.max(reader.position, oldest);
      needed = Math.min(needed, reader.position);
    }
    this.earlierEnd = this.lastEnd;
    this.lastEnd = this.total;
    const kept = this.total - needed;
    if (kept === 0) this.items.length = 0;
    else if (kept < this.items.length / 2) this.items = this.items.slice(-kept);
  }
}

/** One system's or view's place in a channel. */
export class ChannelReader<Payload = unknown> implements Inbox, Iterable<Payload> {
  position = 0;
  /** Whether it has ever looked at them. A system may inject an event only to send it. */
  reads = false;
  private hasRun = false;
  private batch: readonly Payload[] | undefined = undefined;
  /** What a save brought for it alone. It comes before the channel's. */
  private loaded: readonly Payload[] = NOTHING;
  private readonly channel: Channel<Payload>;

  constructor(channel: Channel<Payload>) {
    this.channel = channel;
  }

  get revision(): number {
    return this.channel.total;
  }

  get pending(): boolean {
    return (this.position < this.channel.total || this.loaded.length > 0) && this.channel.readers.has(this);
  }

  get size(): number {
    this.reads = true;
    return this.batch?.length ?? (this.pending ? this.loaded.length + this.channel.total - this.position : 0);
  }

  first(): Payload | undefined {
    return this[Symbol.iterator]().next().value;
  }

  [Symbol.iterator](): Iterator<Payload> {
    this.reads = true;
    return (this.batch ?? this.waiting())[Symbol.iterator]();
  }

  send(payload: Payload): void {
    this.channel.send(payload);
  }

  begin(): void {
    this.batch = this.waiting();
    this.position = this.channel.total;
    this.loaded = NOTHING;
    this.hasRun = true;
  }

  end(): void {
    this.batch = undefined;
  }

  listen(listening: boolean): void {
    const { readers, total } = this.channel;
    if (listening && !readers.has(this)) this.position = total;
    if (!listening) this.loaded = NOTHING;
    if (listening) readers.add(this);
    else readers.delete(this);
  }

  /** What its next run would get, unless it only sends. */
  unread(): readonly Payload[] {
    return this.reads || !this.hasRun ? this.waiting() : NOTHING;
  }

  /** Puts these ahead of what waits for it. */
  refill(payloads: readonly Payload[]): void {
    if (this.channel.readers.has(this)) this.loaded = payloads;
  }

  private waiting(): readonly Payload[] {
    if (!this.pending) return NOTHING;
    const sent = this.channel.since(this.position);
    return this.loaded.length === 0 ? sent : [...this.loaded, ...sent];
  }
}
