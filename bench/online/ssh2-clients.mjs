// The visitors of features/ssh-flood.mjs, in a process of their own: ten who play, or one who floods. Loopback only.
import { once } from 'node:events';
import { promisify } from 'node:util';
import ssh2 from 'ssh2';

const [role, port, amount] = process.argv.slice(2);

async function join(username) {
  const client = new ssh2.Client();
  await once(
    client.connect({ host: '127.0.0.1', port: Number(port), username, tryKeyboard: true }).setNoDelay(true),
    'ready',
  );
  const channel = await promisify(client.shell.bind(client))({ term: 'xterm-256color', cols: 80, rows: 24 });
  await once(channel, 'data');
  return channel;
}

process.on('disconnect', () => process.exit());

if (role === 'play') {
  for (let player = 0; player < Number(amount); player++) {
    const channel = await join(`player ${player}`);
    channel.on('data', (data) => {
      for (const _ of String(data).matchAll(/\x1b\[c/g)) channel.write('\x1b[?62c');
    });
    setInterval(() => channel.write('\x1b[C'), 100);
  }
  process.send('ready');
} else {
  const channel = (await join('flood')).resume();
  const block = Buffer.alloc(2 ** 16, 'x');
  process.send('ready');
  await once(process, 'message');
  for (let sent = 0; sent < Number(amount); sent += block.length) {
    if (!channel.write(block)) await once(channel, 'drain');
  }
}
