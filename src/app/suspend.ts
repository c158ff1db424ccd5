import type { IoHub } from './io-hub.ts';
import type { Session } from './session.ts';

/**
 * Lends the terminal to `work`. The loop stands still meanwhile, so I/O that it awaits would never be answered: each
 * such result gets a frame of its own, which takes no time and is not drawn.
 */
export function suspendWithIo<Result>(
  session: Session,
  io: IoHub,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  const runFrame = (): void => {
    try {
      if (session.running && io.extraFrame && io.pending.length > 0) session.frame(0, true);
    } catch (error) {
      session.fail(error);
    }
  };
  return session.suspend(async () => {
    io.extraFrame = () => (io.extraFrame ? void setTimeout(runFrame) : session.wake());
    try {
      return await work();
    } finally {
      io.extraFrame = undefined;
    }
  });
}
