import type { Backend, Frame } from '../core/backend.ts';
import { checkIo, type Io, type IoResult } from '../core/io.ts';
import { show } from '../core/show.ts';
import { App } from './app.ts';
import type { FrameWrapper, WrapperLayer } from './frame-runner.ts';
import { reviveError, toJson } from './io-data.ts';
import type { IoHub } from './io-hub.ts';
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

function ioToolsOf(hub: IoHub): IoTools {
  return {
    get pending() {
      return hub.pending;
    },
    open: () => [...hub.open.values()].map(({ io }) => io),
    callsOf: (name) => hub.callsOf(name),
    beginReplay(fed) {
      hub.replaying = true;
      hub.fed = fed;
    },
    feed: (results) => hub.feed(results),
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
  /** Puts a function around every frame. The layers lie, from the inside out: `record`, `replay`, `panel`. */
  wrap(wrapper: FrameWrapper, layer: WrapperLayer): void;
  /** These systems, in the place of the last list, lose the events and removals that wait for them, and get no more. */
  mute(systems: readonly string[]): void;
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
    io: ioToolsOf(runner.io),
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
    wrap: (wrapper, layer) => runner.wrap(wrapper, layer),
    mute: (systems) => runner.schedule.mute(systems),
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
    flushProfile() {
      profiler.release();
      profiler.endFrame();
    },
    run: (backend) => app.loop(backend),
  };
}
