// The field in OpenTUI, with one renderer on each channel of ssh2, drawn straight into its buffer. Loopback only.
import { generateKeyPairSync } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { createCliRenderer, FrameBufferRenderable, RGBA } from '@opentui/core';
import ssh2 from 'ssh2';
import { bounced, FPS, field, GROUND, KINDS, SCREEN } from '../online/field.mjs';

const { width, height, sprites } = field();
const inkOf = (color) => RGBA.fromInts(color >> 16, (color >> 8) & 255, color & 255).buffer;
const plane = (color) =>
  Uint16Array.from({ length: 4 * SCREEN.width * SCREEN.height }, (_, at) => inkOf(color)[at % 4]);
const [inks, papers] = [plane(GROUND.fg), plane(GROUND.bg)];
const kinds = KINDS.map(({ char, fg }) => ({ code: char.charCodeAt(0), ink: inkOf(fg) }));
const viewers = [];
let frames = 0;

function draw({ char, fg, bg }, followed) {
  const corner = (at, size, most) => Math.max(0, Math.min(most - size, Math.round(at - size / 2)));
  const [left, top] = [corner(followed.x, SCREEN.width, width), corner(followed.y, SCREEN.height, height)];
  char.fill(GROUND.char.charCodeAt(0));
  fg.set(inks);
  bg.set(papers);
  for (const sprite of sprites) {
    const x = Math.floor(sprite.x) - left;
    const y = Math.floor(sprite.y) - top;
    if (x < 0 || y < 0 || x >= SCREEN.width || y >= SCREEN.height) continue;
    const { code, ink } = kinds[sprite.kind];
    const at = y * SCREEN.width + x;
    char[at] = code;
    for (let part = 0; part < 4; part++) fg[4 * at + part] = ink[part];
  }
}

async function play(channel) {
  const stdout = Object.assign(channel, { isTTY: true, columns: SCREEN.width, rows: SCREEN.height });
  const options = { stdin: channel, stdout, ...SCREEN, remote: false, useMouse: false, consoleMode: 'disabled' };
  const renderer = await createCliRenderer({ ...options, maxFps: Infinity, exitSignals: [] });
  const surface = new FrameBufferRenderable(renderer, SCREEN);
  renderer.root.add(surface);
  // It skips frames while a channel is behind, and only those that it draws count.
  renderer.setFrameCallback(async () => {
    frames += 1 / viewers.length;
  });
  viewers.push({ surface, followed: sprites[viewers.length + 1] });
}

function tick() {
  for (const sprite of sprites) {
    sprite.across = bounced(sprite.across, sprite.x, width - 1);
    sprite.down = bounced(sprite.down, sprite.y, height - 1);
    sprite.x += sprite.across / FPS;
    sprite.y += sprite.down / FPS;
  }
  for (const { surface, followed } of viewers) {
    surface.frameBuffer.withBuffers((planes) => draw(planes, followed));
    surface.requestRender();
  }
}

const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'prime256v1' });
const server = new ssh2.Server({ hostKeys: [privateKey.export({ type: 'sec1', format: 'pem' })] }, (client) => {
  client.setNoDelay(true);
  client.on('error', () => {}).on('authentication', (request) => request.accept());
  client.on('session', (accept) =>
    accept()
      .on('pty', (acceptPty) => acceptPty())
      .on('shell', (acceptShell) => play(acceptShell())),
  );
});
server.listen(0, '127.0.0.1', () => process.send(server.address().port));
setInterval(tick, 1000 / FPS);
EventEmitter.defaultMaxListeners = 0;
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
process.on('message', () => process.send({ players: viewers.length, frames, ...process.cpuUsage() }));
