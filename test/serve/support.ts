import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { createApp, Keyboard, state, Terminal, Timers, text, vstack } from 'runeframe';
import { CellReceiver } from 'runeframe/lowlevel';
import { Players, players, Shared } from 'runeframe/players';
import { serve } from 'runeframe/serve';
import ssh2 from 'ssh2';
import { onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { emulator } from '../support/emulator.ts';
import { eventually, onPty } from '../support/pty.ts';
import { scratchFile } from '../support/scratch.ts';

export const Typed = state('Typed', () => '');
export const Ticks = state('Ticks', () => 0);

/** Shows who is there and what anyone has typed. With `busy`, every cell changes in every frame. */
export function createLobby({ busy = false } = {}) {
  const app = createApp();
  const ticks = app.world.inject(Ticks);
  if (busy) app.world.inject(Timers).every(0.01, () => ticks.set(ticks.get() + 1));
  return app.use(
    players((player) => {
      function Screen(ctx) {
        const [shared, keys, { width, height }] = [ctx.inject(Shared), ctx.inject(Keyboard), ctx.size()];
        const typed = shared.inject(Typed);
        if (keys.is('!')) throw new Error('The password is swordfish');
        if (keys.is('#')) player.kick('No hashes.');
        if (keys.is('$')) ctx.inject(Terminal).title = 'Rich';
        const tick = shared.inject(Ticks).get();
        const noise = Array.from({ length: busy ? height - 4 : 0 }, (_, y) =>
          text(
            Array.from({ length: width }, (_, x) => String.fromCharCode(65 + ((x * y + tick * x + tick) % 26))).join(
              '',
            ),
          ),
        );
        const add = (more) => void typed.set((typed.get() + more).slice(-40));
        return vstack(
          {
            focusable: true,
            autofocus: true,
            onKey: ({ char }) => (/[a-z]/.test(char) && char !== 'q' ? add(char) : false),
            onPaste: ({ text }) => add(text),
          },
          [
            text(`I am ${player.name}, ${width}x${height}, tick ${tick}.`),
            text(`Key ${player.key}.`),
            text(`Here: ${[...shared.inject(Players)].map(({ name }) => name).join(', ')}.`),
            text(`Typed: ${typed.get()}.`),
            noise,
          ],
        );
      }
      return createApp(Screen);
    }),
  );
}

/** Serves an app on loopback until the test ends. */
export async function served(options = {}, app = createLobby()) {
  if (!process.env.XDG_DATA_HOME?.includes('runeframe-')) {
    vi.stubEnv('XDG_DATA_HOME', scratchFile('data'));
    onTestFinished(() => void vi.unstubAllEnvs());
  }
  const printed = [];
  const backend = serve({ ssh: 0, web: 0, print: (line) => printed.push(line), ...options });
  const ended = app.run(backend);
  onTestFinished(() => app.stop());
  const ports = await Promise.race([backend.listening, ended]).catch(() => ended);
  return { app, ended, printed, ...ports, names: () => [...app.world.inject(Players)].map(({ name }) => name) };
}

/** A new key pair's file, and its fingerprint as OpenSSH gives it. */
export function newKey(type = 'ed25519') {
  const file = scratchFile('id');
  execFileSync('ssh-keygen', ['-q', '-t', type, '-N', '', '-f', file]);
  return { file, fingerprint: String(execFileSync('ssh-keygen', ['-lf', file])).split(' ')[1] };
}

/** The options that keep OpenSSH from this machine's own files and agent. */
export const sshOptions = (...keys) => [
  ...['-F', '/dev/null'],
  ...['UserKnownHostsFile=/dev/null', 'StrictHostKeyChecking=no', 'IdentitiesOnly=yes', 'IdentityAgent=none'].flatMap(
    (option) => ['-o', option],
  ),
  ...(keys.length > 0 ? keys.flatMap(({ file }) => ['-i', file]) : ['-o', 'IdentityFile=none']),
];

/** OpenSSH's client on a pseudo-terminal. */
export const openSsh = (port, name, { keys = [], args = [], ...screen } = {}) =>
  onPty('ssh', [...sshOptions(...keys), '-p', String(port), ...args, `${name}@127.0.0.1`], screen);

/** ssh2's client, for what OpenSSH would not do. */
export async function libraryClient(port, username, options = {}) {
  const client = new ssh2.Client().on('error', () => {});
  onTestFinished(() => void client.destroy());
  await once(client.connect({ host: '127.0.0.1', port, username, tryKeyboard: true, ...options }), 'ready');
  const channel = await promisify(client.shell.bind(client))({ term: 'xterm-256color', cols: 80, rows: 24 });
  const { term, lines } = emulator(80, 24);
  channel.on('data', (data) => term.write(data));
  return { client, channel, text: () => lines().join('\n') };
}

/** Does what the served page does, without a browser. */
export async function webClient(port, hello = {}, { shows = true, ...options } = {}) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/`, options);
  const picture = new CellReceiver();
  const page = { socket, messages: [], frames: 0, shows };
  const send = (message) => socket.send(JSON.stringify(message));
  onTestFinished(() => socket.terminate());
  socket.on('message', (data, isBinary) => {
    if (!isBinary) return void page.messages.push(JSON.parse(data));
    picture.receive(data);
    page.frames++;
    if (page.shows) send({ type: 'shown', frames: 1 });
  });
  await once(socket, 'open');
  socket.on('error', () => {});
  if (hello) send({ name: 'web', width: 80, height: 24, capabilities: {}, ...hello });
  const told = (type) =>
    eventually(() => page.messages.find((message) => message.type === type) ?? Promise.reject(new Error(`No ${type}`)));
  return Object.assign(page, {
    send,
    told,
    type: (char) => send({ type: 'key', code: char, char, action: 'press' }),
    text: () => picture.take(false)?.surface.lines().join('\n') ?? '',
  });
}
