import type { Backend } from 'runeframe';
import { type Arrival, isKey } from 'runeframe/lowlevel';
import { devtools, PanelState } from '../overlay.ts';
import type { Player } from './player.ts';

/** A longer wait between two recorded frames is cut to this. */
const LONGEST_WAIT_SECONDS = 2;

function isQuit(event: Arrival): boolean {
  return event.type === 'key' && event.action === 'press' && (isKey(event, 'ctrl+c') || isKey(event, 'q'));
}

/** Plays on a terminal at the recorded pace, with the panel on F12. With `pauseAt`, it rushes to that frame and waits there. */
export async function watch(player: Player, backend: Backend, pauseAt: number | undefined): Promise<void> {
  const { app, recording, tools } = player;
  const inspector = app.use(devtools).world.inject(PanelState);
  const interval = 1 / app.options.fps;
  let quit = false;
  let owed = 0;
  // Outside the panel, so that it hears the keys while paused too.
  tools.wrap((tick, next) => {
    const panelHasKeys = inspector.open && inspector.hasKeys;
    quit ||= tick.events.some((event) => isQuit(event) && (!panelHasKeys || (event.type === 'key' && event.control)));
    const before = player.position;
    if (quit) player.isDue = () => false;
    const frame = next(tick);
    if (player.position > before && player.position - 1 === pauseAt) inspector.open = inspector.paused = true;
    // The last frame usually stops the app, which must not close the panel under someone who looks at it.
    if (inspector.paused) tools.stopping = false;
    return frame;
  }, 'panel');
  player.start(backend);
  if (pauseAt !== undefined) await player.rush(pauseAt, () => quit || inspector.paused);
  player.isDue = (live, recorded) => {
    const wait = Math.min(recorded.delta, LONGEST_WAIT_SECONDS);
    owed = inspector.paused ? wait : Math.min(owed + live.delta, wait + interval);
    if (owed < wait) return false;
    owed -= wait;
    return true;
  };
  let lastAt = performance.now();
  while (app.running && !quit && (inspector.paused || player.position < recording.frames.length)) {
    // Twice the frame rate, so that it can catch up with a frame that came early.
    await new Promise((resolve) => setTimeout(resolve, (inspector.paused ? 1000 : 500) * interval));
    const now = performance.now();
    if (app.running && !player.suspended) app.step((now - lastAt) / 1000);
    lastAt = now;
  }
  await app.stop();
}
