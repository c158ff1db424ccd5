import { ChangeReader } from './change-reader.ts';
import type { AnyComponent } from './component.ts';
import type { Entity } from './entity.ts';
import { Channel, ChannelReader, type Events, MAX_WAITING } from './events.ts';
import type { Inbox } from './inbox.ts';
import type { Query, Removed } from './query.ts';
import type { Registry } from './registry.ts';
import type { Token } from './tokens.ts';

/** Whether each system or view that injects a token gets an inbox of its own. */
export function needsInbox(token: Token): boolean {
  return (
    token?.kind === 'event' ||
    token?.kind === 'removed' ||
    (token?.kind === 'query' && (token as Query).watched.length > 0)
  );
}

/** A world's channels, and the inboxes of all its readers. */
export class Inboxes {
  /** Told of every event, for the inspector. */
  tap: ((name: string, payload: unknown) => void) | undefined = undefined;
  /** Told when events are dropped. */
  warn: (text: string) => void = () => {};

  private readonly registry: Registry;
  private readonly channels = new Map<Token, Channel>();
  /** Each inbox that listens, with its revision when it last kept the app awake. */
  private readonly listening = new Map<Inbox, number>();
  private readonly senders = new Map<Token, Events<unknown>>();
  private readonly warned = new Set<Channel>();

  constructor(registry: Registry) {
    this.registry = registry;
  }

  /** The same for two tokens that ask for the same, as a view's do when it builds a query on each run. */
  keyOf(token: Token): unknown {
    if (token.kind === 'event') return token;
    return token.kind === 'removed' ? (token as Removed).component : this.registry.queries.keyOf(token as Query);
  }

  open(token: Token): Inbox {
    const channel =
      token.kind === 'event'
        ? this.events(token)
        : token.kind === 'removed'
          ? this.removals((token as Removed).component)
          : undefined;
    const inbox = channel ? new ChannelReader(channel) : new ChangeReader(this.registry, token as Query);
    this.listen(inbox, true);
    return inbox;
  }

  listen(inbox: Inbox, listening: boolean): void {
    inbox.listen(listening);
    if (listening) this.listening.set(inbox, -1);
    else this.listening.delete(inbox);
  }

  /** Has no query with `added` or `changed` see what has happened to some entities. */
  forget(entities: ReadonlySet<Entity>): void {
    for (const inbox of this.listening.keys()) if (inbox instanceof ChangeReader) inbox.forget(entities);
  }

  /** Whether an event has been injected or sent here. */
  knows(event: Token): boolean {
    return this.channels.has(event);
  }

  /** What a token is outside systems and views, where nothing says which events have been read. */
  withoutReader(token: Token): Events<unknown> {
    const known = this.senders.get(token);
    if (known) return known;
    const refuse = (): never => {
      throw new Error(
        `Only a system or a view can read ${token.name}, since each has a place of its own in it. Inject it there.`,
      );
    };
    if (token.kind !== 'event') refuse();
    const channel = this.events(token);
    const sender: Events<unknown> = {
      get size() {
        return refuse();
      },
      [Symbol.iterator]: refuse,
      send: (payload) => channel.send(payload),
    };
    this.senders.set(token, sender);
    return sender;
  }

  /** Forgets what has been read, and asks for one more frame if anything new has not. */
  endFrame(): void {
    if (this.listening.size + this.channels.size === 0) return;
    for (const channel of this.channels.values()) channel.endFrame(this.onLoss);
    for (const [inbox, revision] of this.listening) {
      if (revision === inbox.revision) continue;
      this.listening.set(inbox, inbox.revision);
      if (inbox.pending) this.registry.markChanged();
    }
  }

  private readonly onLoss = (channel: Channel): void => {
    if (this.warned.size === this.warned.add(channel).size) return;
    this.warn(
      `A reader of ${channel.name} has not run for over ${MAX_WAITING} of them, and loses the oldest. Run it, or switch it off.`,
    );
  };

  private events(token: Token): Channel {
    let channel = this.channels.get(token);
    if (channel === undefined) {
      channel = new Channel(token.name, this.registry.markChanged);
      channel.tap = (payload) => this.tap?.(token.name, payload);
      this.channels.set(token, channel);
    }
    return channel;
  }

  /** Removals are a queue and not a set: an id may die twice before a slow reader looks. */
  private removals(component: AnyComponent): Channel {
    const known = this.channels.get(component);
    if (known) return known;
    const channel = new Channel(`removed(${component.name})`, this.registry.markChanged);
    const sender = { mark: (entity: Entity): void => channel.send(entity) };
    const store = this.registry.store(component);
    store.implied?.demand();
    store.log.subscribe(sender, { added: 0, written: 0, removed: 1 });
    this.channels.set(component, channel);
    return channel;
  }
}
