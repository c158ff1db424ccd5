import type { App } from 'runeframe';
import { platform, toolsOf } from 'runeframe/lowlevel';

/** A stream or an async handler may never end, so one that is silent for this long counts as settled. */
const QUIET_MS = 200;

/** Lets real time pass, and runs a frame for all that arrives, until `done` holds or, without it, nothing is under way. */
export async function settle(
  app: App,
  done: (() => unknown) | undefined,
  seconds: number,
  screen: () => string,
): Promise<void> {
  const tools = toolsOf(app);
  const { io } = tools;
  const startedAt = performance.now();
  let activeAt = startedAt;
  for (;;) {
    await platform.nextTurn();
    if (!app.running) return app.stop();
    const arrived = io.pending.length > 0;
    // No app time passes, so the outcome does not depend on how long the I/O took.
    if (arrived || tools.idleFor === 0) app.step(0);
    const now = performance.now();
    const open = io.open();
    const busy = arrived || io.pending.length > 0;
    if (busy) activeAt = now;
    const mayGoOn = (open.length > 0 || tools.handlersRunning > 0) && now - activeAt < QUIET_MS;
    if (done ? done() : !busy && !mayGoOn && open.every(({ kind }) => kind === 'stream')) return;
    if (now - startedAt > seconds * 1000) {
      const names = [...new Set(open.map(({ name }) => name))].join(', ') || 'none';
      throw new Error(
        `settle() gave up after ${seconds} s. I/O under way: ${names}. ` +
          `Replace it with app.mockIo(), or wait for some text with settle(text). The screen shows:\n${screen()}`,
      );
    }
    if (!busy) await new Promise((resolve) => setTimeout(resolve, 1));
  }
}
