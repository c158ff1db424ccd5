import type { Backend, BackendHost, Capabilities, Effect, Frame } from '../core/backend.ts';
import type { AppEvent } from '../core/events.ts';

/** The options of `headless`. */
export interface HeadlessOptions {
  /** The default is 80. */
  readonly width?: number | undefined;
  /** The default is 24. */
  readonly height?: number | undefined;
  /** What the app is told that the terminal can do. */
  readonly capabilities?: Partial<Capabilities> | undefined;
}

/** A backend without a device. */
export interface HeadlessBackend extends Backend {
  /** Queues an event for the next frame. */
  emit(event: AppEvent): void;
  /** The last frame. */
  frame(): Frame;
  /** The latest 1,000 titles, copies, prints and bells, in order. */
  readonly effects: readonly Effect[];
}

const MAX_EFFECTS = 1000;

/** A backend that keeps the screen in memory, for tests, servers and benchmarks. */
export function headless({ width = 80, height = 24, capabilities = {} }: HeadlessOptions = {}): HeadlessBackend {
  const effects: Effect[] = [];
  const early: AppEvent[] = [];
  let host: BackendHost | undefined;
  let last: Frame | undefined;
  return {
    effects,
    start(app) {
      host = app;
      host.setCapabilities(capabilities);
      for (const event of early.splice(0)) host.emit(event);
      return { width, height };
    },
    present(frame) {
      last = frame;
    },
    perform(effect) {
      if (effects.push(effect) > MAX_EFFECTS) effects.shift();
    },
    stop() {},
    emit(event) {
      if (host) host.emit(event);
      else early.push(event);
    },
    frame() {
      if (!last) throw new Error('No frame has been drawn yet. Call app.step() first.');
      return last;
    },
  };
}
