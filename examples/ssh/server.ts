import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { type App, terminal } from 'runeframe';
import ssh2, { type Session } from 'ssh2';

export interface ServeOptions {
  readonly host: string;
  readonly port: number;
  /** Closes the server and ends every app. */
  readonly signal: AbortSignal;
  /** Makes the app of one visitor. */
  appFor(user: string): App;
}

function runShell(session: Session, start: () => App, onEnd: (stop: () => Promise<void>) => void): void {
  const env: Record<string, string> = {};
  let size: { columns: number; rows: number } | undefined;
  session.on('pty', (accept, _reject, info) => {
    if ('term' in info) env.TERM = String(info.term);
    size = { columns: info.cols, rows: info.rows };
    accept?.();
  });
  session.on('env', (accept, _reject, { key, val }) => {
    if (key === 'COLORTERM' || key === 'NO_COLOR') env[key] = val;
    accept?.();
  });
  session.once('shell', async (accept) => {
    // A visitor without a pseudo-terminal gets one plain frame.
    const channel = Object.assign(accept(), { isTTY: size !== undefined }, size);
    session.on('window-change', (acceptChange, _reject, { cols, rows }) => {
      Object.assign(channel, { columns: cols, rows }).emit('resize');
      acceptChange?.();
    });
    const app = start();
    onEnd(() => app.stop());
    try {
      await app.run(terminal({ input: channel, output: channel, env }));
      channel.exit(0);
    } catch (error) {
      console.error(error);
      channel.exit(1);
    }
    channel.end();
  });
}

/** Serves an app to each ssh visitor, and returns the port. It asks for no password: anyone who can connect can play. */
export async function serve({ host, port, signal, appFor }: ServeOptions): Promise<number> {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'prime256v1' });
  const ssh = new ssh2.Server({ hostKeys: [privateKey.export({ type: 'sec1', format: 'pem' })] }, (client) => {
    const stops: (() => Promise<void>)[] = [];
    const leave = async (): Promise<void> => {
      await Promise.allSettled(stops.map((stop) => stop()));
      client.end();
    };
    let user = '';
    client.on('authentication', (request) => {
      user = request.username.slice(0, 32);
      request.accept();
    });
    client.on('session', (accept) =>
      runShell(
        accept(),
        () => appFor(user),
        (stop) => stops.push(stop),
      ),
    );
    client.on('error', leave);
    client.on('close', () => visitors.delete(leave));
    visitors.add(leave);
  });
  const visitors = new Set<() => Promise<void>>();
  // Without Nagle's delay, a small frame goes out at once.
  const server = createServer({ noDelay: true }, (socket) => ssh.injectSocket(socket.unref()));
  await once(server.listen(port, host), 'listening');
  const close = (): void => {
    server.close();
    for (const leave of visitors) void leave();
  };
  if (signal.aborted) close();
  else signal.addEventListener('abort', close);
  const address = server.address();
  return typeof address === 'object' && address ? address.port : port;
}
