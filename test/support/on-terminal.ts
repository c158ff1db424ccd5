import { createApp } from 'runeframe';
import { onTestFinished } from 'vitest';
import { emulator, TRUE_COLOR } from './emulator.ts';

/** Starts an app by hand on an emulator. `frame` runs a frame and returns the bytes that it sent. */
export async function onTerminal(root, { width = 20, height = 6, env = TRUE_COLOR, prepare, ...options } = {}) {
  const tty = emulator(width, height, env);
  await prepare?.(tty);
  const app = root?.world ? root : createApp(root);
  app.start(tty.backend(options));
  onTestFinished(() => app.stop());
  const frame = async (delta?) => {
    const before = tty.writes.length;
    app.step(delta);
    await tty.settled();
    return Buffer.concat(tty.writes.slice(before)).toString();
  };
  /** Sends bytes as the terminal, and runs the frame that sees them. */
  const send = async (bytes, delta?) => {
    tty.input.write(bytes);
    await new Promise((resolve) => setImmediate(resolve));
    return frame(delta);
  };
  const first = await frame();
  return { ...tty, app, world: app.world, frame, send, first, text: () => tty.lines().join('\n').trimEnd() };
}
