import type { Socket } from 'node:net';
import { type Backend, type BackendHost, terminal } from 'runeframe';
import { printable } from 'runeframe/lowlevel';
import type { ServerChannel, Session } from 'ssh2';
import type { Door } from './door.ts';
import type { ServeLimits } from './options.ts';
import { FAILED, tooLarge } from './protocol.ts';
import { hangUp, MAX_UNREAD_BYTES } from './sockets.ts';
import type { Login } from './ssh-login.ts';

/** What a client may say of its terminal. */
const VARIABLES = new Set([
  'COLORTERM',
  'NO_COLOR',
  'COLORFGBG',
  'RUNEFRAME_SCREEN_READER',
  'RUNEFRAME_REDUCED_MOTION',
]);
const MAX_VARIABLE = 64;

interface Screen {
  readonly cols: number;
  readonly rows: number;
}

function end(channel: ServerChannel, socket: Socket, complaint?: string): void {
  if (complaint !== undefined && channel.writable) channel.write(`${printable(complaint)}\r\n`);
  channel.exit(complaint === undefined ? 0 : 1);
  channel.end();
  hangUp(socket);
}

/** The terminal backend on a channel. */
function linkOn(
  session: Session,
  channel: ServerChannel,
  socket: Socket,
  first: Screen,
  env: Record<string, string>,
  limits: ServeLimits,
): Backend {
  const output = Object.assign(channel, { isTTY: true, columns: 0, rows: 0 });
  const inner = terminal({ input: channel, output, env, maxPasteBytes: limits.messageBytes });
  let host: BackendHost | undefined;
  let wasTooLarge = false;
  const resize = ({ cols, rows }: Screen): void => {
    wasTooLarge ||= cols > limits.width || rows > limits.height;
    output.columns = Math.min(cols, limits.width);
    output.rows = Math.min(rows, limits.height);
    output.emit('resize');
  };
  resize(first);
  session.on('window-change', (accept, _reject, size) => {
    resize(size);
    accept?.();
  });
  socket.on('drain', () => host?.wake()).once('close', () => host?.stop());
  return {
    ...inner,
    start(given) {
      host = given;
      return inner.start(given);
    },
    // A channel takes as much as its client says that it will, whether or not the client reads it.
    ready: () => !socket.writableNeedDrain && inner.ready?.() !== false,
    perform: (effect) => channel.writableLength + socket.writableLength < MAX_UNREAD_BYTES && inner.perform?.(effect),
    async stop(failure) {
      if (wasTooLarge) inner.perform?.({ type: 'print', content: tooLarge(limits) });
      await inner.stop();
      end(channel, socket, failure && FAILED);
    },
  };
}

/** Plays in a session's shell. It has no listener for commands, subsystems or forwarding, so ssh2 refuses them. */
export function playIn(
  session: Session,
  socket: Socket,
  { visitor, refusal }: Login,
  door: Door,
  onPlay: () => void,
): void {
  const env: Record<string, string> = {};
  let screen: Screen | undefined;
  session.on('pty', (accept, _reject, info) => {
    if ('term' in info) env.TERM = String(info.term).slice(0, MAX_VARIABLE);
    screen = info;
    accept?.();
  });
  session.on('env', (accept, _reject, { key, val }) => {
    if (VARIABLES.has(key)) env[key] = val.slice(0, MAX_VARIABLE);
    accept?.();
  });
  session.once('shell', (accept) => {
    const channel = accept();
    channel.on('error', () => socket.destroy());
    const complaint =
      refusal ??
      (screen === undefined || env.TERM === 'dumb'
        ? 'This game needs a terminal. Run ssh in one, with -t if its input is not that terminal.'
        : door.admit(linkOn(session, channel, socket, screen, env, door.limits), visitor));
    if (complaint === undefined) onPlay();
    else end(channel, socket, complaint);
  });
}
