import type { Backend, BackendHost, Capabilities, PlayerIdentity } from 'runeframe';
import { HoldFilter, type PlayerArrival } from 'runeframe/lowlevel';

/** A frame takes so many events from one player, so that a flood slows only them. */
const EVENTS_PER_FRAME = 16;
/** From this many waiting events, or pasted characters, their backend is asked to stop reading. */
const MAX_EVENTS = 256;
const MAX_PASTED = 2 ** 16;
/** A backend that reads on all the same loses its player. */
const FLOOD_EVENTS = 2 ** 17;

type PlayerEvent = PlayerArrival['event'];

/** What a link tells the host. */
export interface LinkHost {
  wake(): void;
  log(level: 'warn', text: string): void;
}

/**
 * A player's own backend, with what it has sent and the host has yet to take in. It lies outside what is recorded: a
 * replay has players, and no links.
 */
export class Link {
  readonly backend: Backend;
  /** The side of their app that backends talk to, once that has started. */
  app: BackendHost | undefined = undefined;
  private readonly host: LinkHost;
  private readonly holdFilter = new HoldFilter((event) => this.add(event));
  private waiting: PlayerEvent[] = [];
  private pasted = 0;
  private onDrained: (() => void)[] = [];
  private leaving = false;
  private stopped: Promise<void> | undefined = undefined;

  constructor(backend: Backend, { name, key, identity }: PlayerIdentity, host: LinkHost) {
    this.backend = backend;
    this.host = host;
    const first: Partial<Capabilities> = {};
    let started = false;
    const { width, height } = backend.start({
      emit: (event) => this.holdFilter.take(event, this.app?.spentKey?.()),
      movePad: (move) => this.add(move),
      congested: () => this.waiting.length >= MAX_EVENTS || this.pasted >= MAX_PASTED,
      whenDrained: (callback) => (this.waiting.length === 0 ? callback() : void this.onDrained.push(callback)),
      setCapabilities: (capabilities) =>
        started ? this.add({ type: 'capabilities', capabilities }) : void Object.assign(first, capabilities),
      wake: () => this.app?.wake(),
      redraw: () => this.app?.redraw(),
      stop: () => this.leave(),
      onCommand() {},
      log: (level, text) => this.app?.log(level, text),
      count: (cells, bytes) => this.app?.count(cells, bytes),
      beginSpan: (span) => this.app?.beginSpan(span),
      endSpan: () => this.app?.endSpan(),
    });
    started = true;
    this.waiting.unshift({ type: 'join', name, key, identity, width, height, capabilities: first });
    host.wake();
  }

  get pending(): boolean {
    return this.waiting.length > 0;
  }

  /** Removes the oldest events: all of them, or one frame's share. */
  take(sliced: boolean): PlayerEvent[] {
    // What they typed ahead waits for their app, so that a recording can tell whether it is a password.
    const most = this.waiting[0]?.type === 'join' ? 1 : sliced ? EVENTS_PER_FRAME : Number.POSITIVE_INFINITY;
    const taken = this.waiting.splice(0, most);
    for (const event of taken) if (event.type === 'paste') this.pasted -= event.text.length;
    if (this.waiting.length === 0) for (const callback of this.onDrained.splice(0)) queueMicrotask(callback);
    // Each size costs a layout, and nobody would see any but the last.
    const lastResize = sliced ? taken.findLastIndex(({ type }) => type === 'resize') : -1;
    return taken.filter(({ type }, index) => type !== 'resize' || index >= lastResize);
  }

  /** Gives the player's device back, once. */
  stop(failure?: { readonly error: unknown }): Promise<void> {
    this.leaving = true;
    this.waiting = [];
    this.holdFilter.stop();
    const stop = async (): Promise<void> => this.backend.stop(failure);
    this.stopped ??= stop().catch((error: unknown) => this.host.log('warn', `A player's backend failed: ${error}`));
    return this.stopped;
  }

  private add(event: PlayerEvent): void {
    if (this.leaving) return;
    if (event.type === 'paste') this.pasted += event.text.length;
    if (this.waiting.push(event) > FLOOD_EVENTS) this.leave();
    this.host.wake();
  }

  private leave(): void {
    if (this.leaving) return;
    this.leaving = true;
    this.waiting.splice(MAX_EVENTS);
    this.waiting.push({ type: 'leave' });
    this.host.wake();
  }
}
