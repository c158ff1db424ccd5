import { createHash } from 'node:crypto';
import { createServer, type IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import type { Duplex } from 'node:stream';
import { fieldRules, playerName, readFields, readScreenEvent } from 'runeframe/lowlevel';
import type { WebSocket } from 'ws';
import { type Door, plainAddress, Tally } from './door.ts';
import { pageFiles } from './page-files.ts';
import { dismiss, PageLink, send } from './page-link.ts';
import { BEAT_MS, type Hello } from './protocol.ts';
import { type Entrance, hangUp, listen, peer, throttle } from './sockets.ts';
import { SoundFiles } from './sound-files.ts';

/** A browser opens several connections to load one page. */
const SOCKETS_PER_PAGE = 4;
const { TEXT, COUNT, OBJECT, optional } = fieldRules;

export const isLoopback = (host: string): boolean => /^(localhost|127\.[\d.]+|::1)$/.test(host);

/** Why a page may not connect: it is another site's, or a stranger's name has been pointed at this machine. */
function refuseOrigin({ headers: { origin, host = '' } }: IncomingMessage, { settings }: Door): string | undefined {
  if (origin === undefined) return undefined;
  const page = URL.canParse(origin) ? new URL(origin) : undefined;
  if (page?.host !== host.toLowerCase())
    return 'This page is from another origin. A proxy must pass Host on, with its port.';
  const isOwnName = /(^|\.)localhost$/.test(page.hostname) || isIP(page.hostname.replace(/^\[|\]$/g, '')) > 0;
  if (isOwnName || settings.proxy || !isLoopback(settings.host)) return undefined;
  return 'This server answers only as localhost. Behind a proxy, give serve() proxy: true.';
}

function addressOf({ socket, headers }: IncomingMessage, { settings }: Door): string {
  const forwarded = settings.proxy ? String(headers['x-forwarded-for']).split(',').at(-1)?.trim() : undefined;
  return plainAddress(forwarded && isIP(forwarded) ? forwarded : socket.remoteAddress);
}

function readHello(text: string): Hello {
  const hello = readFields(JSON.parse(text), {
    name: TEXT,
    width: COUNT,
    height: COUNT,
    capabilities: OBJECT,
    ticket: optional(TEXT),
    secret: optional(TEXT),
  });
  return {
    ...hello,
    ...readScreenEvent({ type: 'capabilities', capabilities: hello.capabilities }),
  } as unknown as Hello;
}

/** A hash, so that saves and recordings hold nothing to log in with. No ssh key's fingerprint starts so. */
function identityOf({ secret }: Hello): string | undefined {
  return secret ? `page:${createHash('sha256').update(secret).digest('hex').slice(0, 32)}` : undefined;
}

/** Closes a connection whose other end has vanished. */
function watchPulse(socket: WebSocket, stream: Duplex): void {
  let missed = 0;
  const beat = setInterval(() => {
    if (++missed > 2) return socket.terminate();
    socket.ping();
    send(socket, { type: 'beat' });
  }, BEAT_MS);
  stream.on('data', () => {
    missed = 0;
  });
  socket.once('close', () => clearInterval(beat));
}

/** Lets browsers in. */
export async function openWeb(port: number, door: Door): Promise<Entrance> {
  const { WebSocketServer } = await peer('ws', 'web', () => import('ws'));
  const { host, proxy, title = 'runeframe', limits } = door.settings;
  const loginMs = Math.ceil(1000 * limits.loginSeconds);
  const links = new Map<string, PageLink>();
  const sounds = new SoundFiles();
  const upgrader = new WebSocketServer({
    noServer: true,
    maxPayload: limits.messageBytes,
    allowSynchronousEvents: false,
  });

  async function greet(socket: WebSocket, address: string, hello: Hello): Promise<void> {
    const known = links.get(hello.ticket ?? '');
    if (known) return known.attach(socket, hello);
    const visitor = { name: playerName(hello.name), key: undefined, identity: identityOf(hello), address };
    const link: PageLink = new PageLink(hello, limits, sounds, () => links.delete(link.ticket));
    let refusal = await door.refuseVisitor(visitor);
    if (socket.readyState !== socket.OPEN) return;
    refusal ??= door.admit(link.backend, visitor);
    if (refusal !== undefined) return dismiss(socket, refusal);
    links.set(link.ticket, link);
    link.attach(socket);
  }

  function onSocket(socket: WebSocket, stream: Duplex, address: string): void {
    // ws has closed the connection, with a code that says why.
    socket.on('error', () => hangUp(stream));
    const refusal = door.refuseConnection(address);
    throttle(stream, limits, socket);
    if (refusal !== undefined) {
      dismiss(socket, refusal);
      hangUp(stream);
      return;
    }
    door.connections.add(address, stream);
    watchPulse(socket, stream);
    const late = setTimeout(
      () => dismiss(socket, `The time to log in, ${limits.loginSeconds} seconds, is over.`),
      loginMs,
    );
    socket.once('close', () => clearTimeout(late));
    socket.once('message', async (data) => {
      try {
        await greet(socket, address, readHello(String(data)));
      } catch (error) {
        dismiss(socket, `The server refused this page: ${(error as Error).message}.`);
      }
      clearTimeout(late);
    });
  }

  const server = createServer(
    { noDelay: true, requestTimeout: loginMs, connectionsCheckingInterval: Math.min(loginMs, 1000) },
    await pageFiles(title, sounds),
  );
  const loading = new Tally();
  server.maxConnections = SOCKETS_PER_PAGE * door.maxConnections;
  server.timeout = loginMs;
  server.on('connection', (socket) => {
    const address = plainAddress(socket.remoteAddress);
    if (!proxy && loading.of(address) >= SOCKETS_PER_PAGE * limits.perAddress) socket.destroy();
    else loading.add(address, socket);
  });
  server.on('upgrade', (request, stream, head) => {
    const refusal = refuseOrigin(request, door);
    if (refusal === undefined) {
      upgrader.handleUpgrade(request, stream, head, (socket) => onSocket(socket, stream, addressOf(request, door)));
      return;
    }
    stream.end(`HTTP/1.1 403 Forbidden\r\nConnection: close\r\nContent-Type: text/plain\r\n\r\n${refusal}\n`).resume();
    hangUp(stream);
  });
  return listen(server, port, host, 'web');
}
