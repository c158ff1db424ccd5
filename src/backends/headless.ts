import type { Backend, BackendHost, Capabilities, Effect, Frame } from '../core/backend.ts';
import type { DeviceEvent } from '../core/events.ts';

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
  emit(event: DeviceEvent): void;
  /** The last frame. */
  frame(): Frame;
  /** The latest 1,000 titles, copies, prints and bells, in order. */
  readonly effects: readonly Effect[];
}

const MAX_EFFECTS = 1000;

/** A backend that keeps the screen in memory, for tests, servers and benchmarks. */
export function headless({ width = 80, height = 24, capabilities = {} }: HeadlessOptions = {}): HeadlessBackend {
  const effects: Effect[] = [];
  const early: DeviceEvent[] = [];
  let host: BackendHost | undefined;
  let last: Frame | undefined;
  const emit = (event: DeviceEvent): void => {
    if (host === undefined) early.push(event);
    else if (event.type === 'pad') host.movePad?.(event);
    else host.emit(event);
  };
  return {
    effects,
    start(app) {
      host = app;
      host.setCapabilities(capabilities);
      for (const event of early.splice(0)) emit(event);
      return { width, height };
    },
    present(frame) {
      last = frame;
    },
    perform(effect) {
      if (effects.push(effect) > MAX_EFFECTS) effects.shift();
    },
    stop() {},
    emit,
    frame() {
      if (!last) throw new Error('No frame has been drawn yet. Call app.step() first.');
      return last;
    },
  };
}
