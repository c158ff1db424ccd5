import type { Backend, Effect, Frame } from '../core/backend.ts';
import type { AppEvent } from '../core/events.ts';
import { checkIo, type Io, type IoResult } from '../core/io.ts';
import { show } from '../core/show.ts';
import { App } from './app.ts';
import type { FrameRunner, FrameWrapper, WrapperLayer } from './frame-runner.ts';
import type { GuestIo, Guests } from './guests.ts';
import { reviveError, toJson } from './io-data.ts';
import type { ProfileListener } from './profiler.ts';

/** An app's I/O, as a recorder, a player or a test driver sees it. */
export interface IoTools {
  /** What the next frame will take in. */
  readonly pending: readonly IoResult[];
  /** The calls whose end the app has yet to hear. */
  open(): { readonly name: string; readonly kind: 'call' | 'stream' }[];
  /** How many calls of a name have been made. */
  callsOf(name: string): number;
  /** Marks the app as replayed. If it is `fed`, no function is called from now on, and results come from `feed`. */
  beginReplay(fed: boolean): void;
  /** Sets what the next frame takes in. */
  feed(results: readonly IoResult[]): void;
  /**
   * Like `world.io`, but it calls back at the start of the frame that takes the result in. If it is made before the
   * app starts, and its function returns no promise, that is ahead of the `startup` systems.
   */
  call<Input, Result>(
    io: Io<Input, Result>,
    input: NoInfer<Input>,
    callback: (error: Error | undefined, value: Result | undefined) => void,
  ): void;
}

/** The I/O of a player's app counts as the host's, under such a name. */
const GUEST_NAME = /^player (\d+): (.*)$/s;

function ioToolsOf(runner: FrameRunner): IoTools {
  const { io: hub } = runner;
  const ofGuests = <Named extends { readonly name: string }>(list: (io: GuestIo) => readonly Named[]): Named[] =>
    [...(runner.guests?.present ?? [])].flatMap(([id, { io }]) =>
      list(io).map((each) => ({ ...each, name: `player ${id}: ${each.name}` })),
    );
  const ownerOf = (name: string): [io: GuestIo | undefined, name: string] => {
    const [, id, own] = GUEST_NAME.exec(name) ?? [];
    const io = runner.guests?.present.get(Number(id))?.io;
    return [io, io === undefined ? name : own];
  };
  return {
    get pending() {
      return runner.guests ? [...hub.pending, ...ofGuests((io) => io.pending)] : hub.pending;
    },
    open: () => [...[...hub.open.values()].map(({ io }) => io), ...ofGuests((io) => io.open())],
    callsOf(name) {
      const [io = hub, own] = ownerOf(name);
      return io.callsOf(own);
    },
    beginReplay(fed) {
      hub.replaying = true;
      hub.fed = fed;
    },
    feed(results) {
      const byOwner = new Map<Pick<GuestIo, 'feed'>, IoResult[]>();
      for (const result of results) {
        const [io = hub, name] = ownerOf(result.name);
        if (!byOwner.has(io)) byOwner.set(io, []);
        byOwner.get(io)?.push({ ...result, name });
      }
      for (const [io, own] of byOwner) io.feed(own);
    },
    call(io, input, callback) {
      checkIo(io, 'call()');
      hub.call(io, toJson(input, 'input', io.name), ({ error, value }) =>
        callback(error && reviveError(error), value as never),
      );
    },
  };
}

/** What a recorder, a debugger or a test driver needs of an app, and a game does not. */
export interface AppTools {
  /** The app's own picture, as its last frame left it. */
  readonly frame: Frame;
  /** Seconds since the start, whatever `Time.scale` was. */
  readonly realTime: number;
  /** Rises each time a system is switched on or off. */
  readonly switches: number;
  /** Seconds until the app needs another frame: 0 while it is busy, and `Infinity` if it would sleep. */
  readonly idleFor: number;
  readonly io: IoTools;
  /** How many async handlers, timers and systems have yet to end. Tasks do not count. */
  readonly handlersRunning: number;
  /** Whether `drive` plays the app. It is set before the app starts. */
  driven: boolean;
  /** Whether the app ends when this frame has been drawn. */
  stopping: boolean;
  /** The apps that run inside its frames, as `players` sets them. */
  guests: Guests | undefined;
  /** Makes it one of those in a host: it wakes the host, and the host's fixed steps each see a press of its once. */
  follow(host: App, identity?: string): void;
  /** Of a player's app: the host, and what the player is known by. It is set before the app starts. */
  readonly seat: { readonly host: App; readonly identity: string | undefined } | undefined;
  /** Like `app.step`, with all that a host knows of the time. `again` is for a second frame in one of the host's. */
  step(time: { readonly delta: number; readonly slept: boolean; readonly again: boolean }): void;
  /** Puts a function around every frame. The layers lie, from the inside out: `record`, `replay`, `panel`. */
  wrap(wrapper: FrameWrapper, layer: WrapperLayer): void;
  /** These systems, in the place of the last list, lose the events and removals that wait for them, and get no more. */
  mute(systems: readonly string[]): void;
  /** Asks for a frame, unless one is running. */
  wake(): void;
  /** Hands an effect to the backend with the next frame that is shown, in the place of any of its type that waits. */
  perform(effect: Effect): void;
  /** Has every cell sent to the backend again. */
  redraw(): void;
  /** Times a tool's own work, which the profiler keeps apart from the app's. */
  span(name: string, work: () => void): void;
  /** Tells a listener of all that the profiler times. It returns the function that stops that. */
  listen(listener: ProfileListener): () => void;
  /** Every component that the world knows of. */
  components(): ReturnType<App['world']['components']>;
  /** Tells of every event that is sent, in the place of the last listener. */
  tapEvents(listener: (name: string, payload: unknown) => void): void;
  /** Tells of each input event just before it is delivered, in the place of the last listener. */
  tapInput(listener: (event: AppEvent) => void): void;
  /** Ends the frame that is being timed, and tells listeners of all that they have yet to hear. */
  flushProfile(): void;
  /** Like `app.run`, but it ignores the `RUNEFRAME_` variables. */
  run(backend: Backend): Promise<void>;
}

/** The tool maker's side of an app. */
export function toolsOf(app: App): AppTools {
  if (!(app instanceof App)) throw new TypeError(`toolsOf() got ${show(app)}. Give it the result of createApp().`);
  const { runner, world } = app;
  const { display, profiler } = runner;
  return {
    frame: display,
    io: ioToolsOf(runner),
    get handlersRunning() {
      return app.background.running - app.background.tasks;
    },
    get driven() {
      return app.driven;
    },
    set driven(driven) {
      app.driven = driven;
    },
    get realTime() {
      return runner.clock.unscaled;
    },
    get switches() {
      return runner.schedule.switches;
    },
    get idleFor() {
      return app.idleFor();
    },
    get stopping() {
      return runner.stopping;
    },
    set stopping(stopping) {
      runner.stopping = stopping;
    },
    get guests() {
      return runner.guests;
    },
    set guests(guests) {
      runner.guests = guests;
    },
    get seat() {
      return app.seat;
    },
    follow(host, identity) {
      app.seat = { host, identity };
      runner.hostClock = host.runner.clock;
    },
    step({ delta, slept, again }) {
      runner.again = again;
      app.frame(delta, slept);
    },
    wrap: (wrapper, layer) => runner.wrap(wrapper, layer),
    mute: (systems) => runner.schedule.mute(systems),
    wake: () => world.registry.onChange(),
    perform: (effect) => display.supersede(effect),
    redraw() {
      display.redraw = true;
      display.damage.addAll();
    },
    span(name, work) {
      profiler.measure(name, 'tool', work);
    },
    listen(listener) {
      profiler.listeners.add(listener);
      return () => profiler.listeners.delete(listener);
    },
    components: () => world.registry.stores.map(({ type }) => type) as ReturnType<AppTools['components']>,
    tapEvents(listener) {
      world.inboxes.tap = listener;
    },
    tapInput(listener) {
      runner.beforeEvent = listener;
    },
    flushProfile() {
      profiler.release();
      profiler.endFrame();
    },
    run: (backend) => app.loop(backend),
  };
}
