// OpenSSH's clients watch 2,000 moving sprites, on loopback. The server is a process of its own, and only its time counts.
import { fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { quick, report } from '../measure.mjs';
import { FPS } from '../online/field.mjs';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const BUN = pathOf('../peers/node_modules/.bin/bun');
const ENV = { PATH: process.env.PATH, TERM: 'xterm-256color', COLORTERM: 'truecolor' };
const OPTIONS = [
  'UserKnownHostsFile=/dev/null',
  'StrictHostKeyChecking=no',
  'IdentityFile=none',
  'IdentityAgent=none',
  'SendEnv=COLORTERM',
].flatMap((option) => ['-o', option]);
const FEW = quick ? 2 : 20;
const STEP = 20;

async function start(script, execPath) {
  const server = fork(pathOf(script), { execPath, execArgv: [], env: ENV, serialization: 'json' });
  const answer = async () => (await once(server, 'message', { signal: AbortSignal.timeout(120_000) }))[0];
  const port = await answer();
  const clients = [];
  let bytes = 0;
  const sample = async () => {
    server.send('how');
    return { ...(await answer()), bytes, at: performance.now() };
  };
  return {
    /** Has so many watch. Only the first one's bytes are read here, which would else take a core. */
    async watch(count) {
      while (clients.length < count) {
        const stdio = ['pipe', clients.length === 0 ? 'pipe' : 'ignore', 'ignore'];
        const client = spawn('ssh', ['-tt', '-F', '/dev/null', ...OPTIONS, '-p', port, '127.0.0.1'], {
          stdio,
          env: ENV,
        });
        client.stdout?.on('data', ({ length }) => {
          bytes += length;
        });
        clients.push(client);
        for (let tries = 0; (await sample()).players < clients.length; tries++) {
          if (tries > 3000) throw new Error('An ssh client did not get in');
          await sleep(20);
        }
      }
      await sleep(quick ? 100 : 2000);
      const from = await sample();
      await sleep(quick ? 300 : 4000);
      const to = await sample();
      const rise = (name) => to[name] - from[name];
      const frames = Math.max(1, rise('frames'));
      return {
        fps: (1000 * frames) / rise('at'),
        micros: (rise('user') + rise('system')) / frames,
        bytes: rise('bytes') / frames,
      };
    },
    stop() {
      for (const client of clients) client.kill('SIGKILL');
      server.disconnect();
      return once(server, 'exit');
    },
  };
}

async function costOfPlayer(server) {
  const [one, few] = [await server.watch(1), await server.watch(1 + FEW)];
  return { micros: (few.micros - one.micros) / FEW, bytes: few.bytes };
}

const own = await start('../online/server.mjs', process.execPath);
const cost = await costOfPlayer(own);
report({ name: "the server's processor time for a frame of one ssh player", value: cost.micros, unit: 'µs' });
report({ name: 'its bytes', value: cost.bytes });
if (!quick) {
  let served = 1 + FEW;
  for (let next = 2 * STEP; ; next += STEP) {
    const { fps, micros } = await own.watch(next);
    // Past one core's time, the collector's threads would be using another.
    if (fps < FPS - 1 || micros * fps > 1e6) break;
    served = next;
  }
  report({ name: `ssh clients that one core serves at ${FPS} frames a second, in steps of ${STEP}`, value: served });
}
await own.stop();

if (!quick && existsSync(BUN)) {
  const peer = await start('../peers/opentui-ssh.mjs', BUN);
  const theirs = await costOfPlayer(peer);
  await peer.stop();
  report({ name: "that time against OpenTUI's on ssh2", value: cost.micros / theirs.micros, unit: '×', max: 0.33 });
  report({ name: 'its bytes', value: theirs.bytes });
}
