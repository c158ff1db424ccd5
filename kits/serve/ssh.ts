import { createServer, type Socket } from 'node:net';
import type { Algorithms, Connection, utils } from 'ssh2';
import { type Door, plainAddress } from './door.ts';
import { storedHostKey } from './host-key.ts';
import { type Entrance, hangUp, listen, peer, throttle } from './sockets.ts';
import { type Login, logIn } from './ssh-login.ts';
import { playIn } from './ssh-shell.ts';

/** Only exchanges that take about a millisecond, and nothing that a few bytes could inflate. */
const ALGORITHMS: Algorithms = {
  kex: ['curve25519-sha256', 'curve25519-sha256@libssh.org', 'ecdh-sha2-nistp256'],
  compress: ['none'],
};
const MIN_REKEY_MS = 10_000;
const SSH_MSG_DISCONNECT = 1;
const TOO_MANY_CONNECTIONS = 12;

/** Turns a connection away before any key is exchanged, in the one way that clients show: RFC 4253, 11.1. */
function turnAway(socket: Socket, reason: string): void {
  const text = Buffer.from(reason);
  const filled = 18 + text.length;
  const packet = Buffer.alloc(Math.ceil((filled + 4) / 8) * 8);
  packet.writeUInt32BE(packet.length - 4, 0);
  packet.writeUInt8(packet.length - filled, 4);
  packet.writeUInt8(SSH_MSG_DISCONNECT, 5);
  packet.writeUInt32BE(TOO_MANY_CONNECTIONS, 6);
  packet.writeUInt32BE(text.length, 10);
  text.copy(packet, 14);
  socket.write('SSH-2.0-runeframe\r\n');
  socket.end(packet).resume();
  hangUp(socket);
}

function welcome(
  client: Connection,
  socket: Socket,
  door: Door,
  parseKey: typeof utils.parseKey,
  onPlay: () => void,
): void {
  let login: Login | undefined;
  let rekeyedAt = Number.NEGATIVE_INFINITY;
  client.on('error', () => socket.destroy());
  client.on('rekey', () => {
    if (performance.now() - rekeyedAt < MIN_REKEY_MS) socket.destroy();
    rekeyedAt = performance.now();
  });
  logIn(client, plainAddress(socket.remoteAddress), door, parseKey, (given) => {
    login = given;
  });
  // One connection is one player.
  client.once('session', (accept, reject) => (login ? playIn(accept(), socket, login, door, onPlay) : reject()));
}

/** The peer's range takes in version 1, so that a project which has that for other work can install the engine. */
async function loadSsh2() {
  const { default: ssh2 } = await peer('ssh2', 'ssh', () => import('ssh2'));
  const { version } = (await import('ssh2/package.json', { with: { type: 'json' } })).default;
  if (Number.parseInt(version, 10) >= 2) return ssh2;
  throw new Error(
    `serve({ ssh }) needs ssh2 2, since ${version} checks less of what clients send. Install it: npm install ssh2@2`,
  );
}

/** Lets ssh clients in. */
export async function openSsh(port: number, door: Door): Promise<Entrance> {
  const ssh2 = await loadSsh2();
  const { parseKey } = ssh2.utils;
  const { host, hostKey: ownKey, limits } = door.settings;
  const hostKey = parseKey(ownKey ?? (await storedHostKey()));
  if (hostKey instanceof Error || !hostKey.isPrivateKey()) {
    throw new Error(
      ownKey === undefined
        ? 'The host key is damaged. Restore runeframe/ssh-host-key.json in your data folder, or delete it to get a new one.'
        : 'The serve option hostKey is no private ssh key. Give the text of one that has no passphrase.',
    );
  }
  const hostKeys = [hostKey];
  const server = createServer({ noDelay: true }, (socket) => {
    const address = plainAddress(socket.remoteAddress);
    const refusal = door.refuseConnection(address);
    if (refusal !== undefined) return turnAway(socket, refusal);
    door.connections.add(address, socket);
    let client: Connection | undefined;
    const late = setTimeout(() => {
      if (client) client.end();
      else socket.end(`The time to log in, ${limits.loginSeconds} seconds, is over.\r\n`);
      hangUp(socket);
    }, 1000 * limits.loginSeconds);
    socket.once('close', () => clearTimeout(late));
    throttle(socket, limits);
    // ssh2 does not say which socket a client is on, so each gets a server of its own.
    new ssh2.Server({ hostKeys: hostKeys.map((key) => ({ key })), algorithms: ALGORITHMS }, (connected) => {
      client = connected;
      welcome(connected, socket, door, parseKey, () => clearTimeout(late));
    }).injectSocket(socket);
  });
  // Those past the door's limit are told so. Past this one there is no file to spare for that.
  server.maxConnections = 2 * door.maxConnections;
  return listen(server, port, host, 'ssh');
}
