import { once } from 'node:events';
import type { AddressInfo, Server, Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { ServeLimits } from './options.ts';

/** A connection with so many bytes that it has not read is closed. */
export const MAX_UNREAD_BYTES = 2 ** 21;
/** How long the other end has to take our last words. */
const GOODBYE_MS = 2000;
const MESSAGES_PER_SECOND = 4;

/** One way in. */
export interface Entrance {
  readonly port: number;
  close(): Promise<void>;
}

/** Closes a connection for good soon, whether or not the other end does. */
export function hangUp(socket: Duplex): void {
  if (socket.destroyed) return;
  const timer = setTimeout(() => socket.destroy(), GOODBYE_MS);
  socket.once('close', () => clearTimeout(timer));
}

/** Reads a connection no faster than the limit, so that a flood waits in the sender's own buffers. */
export function throttle(
  socket: Duplex,
  { messageBytes }: ServeLimits,
  reader: { pause(): unknown; resume(): unknown } = socket,
): void {
  const bytesPerMs = (MESSAGES_PER_SECOND * messageBytes) / 1000;
  let paidUntil = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  socket.once('close', () => clearTimeout(timer));
  socket.on('data', (chunk: Uint8Array) => {
    // Each request gets a reply, which one who never reads would have us keep.
    if (socket.writableLength > MAX_UNREAD_BYTES) socket.destroy();
    const now = performance.now();
    paidUntil = Math.max(paidUntil, now - 1000) + chunk.length / bytesPerMs;
    if (paidUntil <= now || socket.destroyed) return;
    reader.pause();
    clearTimeout(timer);
    timer = setTimeout(() => reader.resume(), paidUntil - now);
  });
}

/** Opens a server's port. Closing it waits for the last words to its connections. */
export async function listen(server: Server, port: number, host: string, option: string): Promise<Entrance> {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => {
    sockets.add(socket);
    socket.on('error', () => socket.destroy()).once('close', () => sockets.delete(socket));
  });
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const advice =
      code === 'EADDRINUSE'
        ? `Another program uses it. Stop that, or give serve() another port as ${option}`
        : code === 'EACCES'
          ? `It needs privileges. Give serve() a port from 1024 as ${option}`
          : `${message}. Give serve() an address of this machine as host`;
    throw new Error(`Cannot listen on port ${port} of ${host}. ${advice}.`, { cause });
  }
  // A connection that could not be accepted, as when the process is out of files, is only its own loss.
  server.on('error', () => {});
  return {
    port: (server.address() as AddressInfo).port,
    close() {
      for (const socket of sockets) hangUp(socket);
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}

/** Imports an optional peer. */
export async function peer<Module>(name: string, option: string, load: () => Promise<Module>): Promise<Module> {
  try {
    return await load();
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    throw new Error(`serve({ ${option} }) needs the package ${name}. Install it: npm install ${name}`, { cause });
  }
}
