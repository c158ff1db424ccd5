// The page that `serve` sends: the browser backend, with a connection in the place of an app.
import type { BackendHost, Effect } from 'runeframe';
import { CellReceiver } from 'runeframe/lowlevel';
import { openSoundDevice } from 'runeframe/sound';
import { browser } from 'runeframe/web';
import { BEAT_MS, type Hello, type ServerMessage } from '../protocol.ts';

const TICKET = `runeframe ticket ${location.pathname}`;
const SECRET = `runeframe secret ${location.pathname}`;
const VOLUME = `runeframe volume ${location.pathname}`;
const MAX_RETRY_MS = 4000;

const backend = browser();
const picture = new CellReceiver();
const status = document.createElement('p');
const capabilities = {};
let socket: WebSocket | undefined;
/** What the server takes in one message. Undefined until it has let us in. */
let messageBytes: number | undefined;
let unshown = 0;
let redraw = false;
let drawing = false;
let failures = 0;
let silence: ReturnType<typeof setTimeout> | undefined;
let ticket: string | undefined;
let secret: string | undefined;

/** A browser that blocks storage still plays, and only a reload then loses the player. */
function withStorage(use: (storage: Storage) => unknown, lasting = false): void {
  try {
    use(lasting ? localStorage : sessionStorage);
  } catch {}
}

function say(text: string): void {
  status.textContent = text;
  status.style.padding = text && '1em';
}

function send(message: object): void {
  if (messageBytes === undefined || socket?.readyState !== WebSocket.OPEN) return;
  const text = JSON.stringify(message);
  if (new TextEncoder().encode(text).length <= messageBytes) socket.send(text);
  else {
    say(`That is too long to paste: this game takes ${messageBytes} bytes at a time.`);
    setTimeout(() => messageBytes && say(''), MAX_RETRY_MS);
  }
}

function draw(): void {
  if (drawing) return;
  drawing = true;
  requestAnimationFrame(() => {
    drawing = false;
    const frame = picture.take(redraw);
    if (frame) backend.present(frame);
    if (unshown > 0) send({ type: 'shown', frames: unshown });
    unshown = 0;
    redraw = false;
  });
}

function drop(): void {
  clearTimeout(silence);
  if (socket) socket.onmessage = socket.onclose = null;
  socket?.close();
  socket = messageBytes = undefined;
}

function retry(): void {
  drop();
  say(ticket ? 'The connection is lost. Trying again…' : 'The game cannot be reached. Trying again…');
  silence = setTimeout(connect, Math.min(MAX_RETRY_MS, 100 * 2 ** failures++));
}

function perform(effect: Effect): void {
  if (effect.type === 'sound') {
    const settings = { volume: effect.volume, muted: effect.muted };
    const text = JSON.stringify(settings);
    Object.assign(capabilities, settings);
    withStorage((storage) => storage.getItem(VOLUME) === text || storage.setItem(VOLUME, text), true);
  }
  backend.perform?.(effect.type === 'sound' ? { ...effect, openDevice: openSoundDevice } : effect);
}

function onMessage(message: ServerMessage): void {
  if (message.type === 'effect') perform(message.effect);
  else if (message.type === 'welcome') {
    ({ ticket, messageBytes } = message);
    withStorage((storage) => storage.setItem(TICKET, message.ticket));
    failures = 0;
    say('');
    // The page may have changed while the server made up its mind.
    send({ type: 'resize', ...size });
  } else if (message.type === 'end') {
    drop();
    withStorage((storage) => storage.removeItem(TICKET));
    void backend.stop();
    say(message.reason ?? '');
  }
}

function connect(): void {
  const url = new URL('.', location.href);
  url.protocol = url.protocol.replace('http', 'ws');
  const name = new URLSearchParams(location.search).get('name')?.slice(0, 100) ?? '';
  const opened = new WebSocket(url);
  const expect = (): void => {
    clearTimeout(silence);
    silence = setTimeout(retry, 2.5 * BEAT_MS);
  };
  expect();
  socket = opened;
  unshown = 0;
  opened.binaryType = 'arraybuffer';
  opened.onopen = () => opened.send(JSON.stringify({ name, ...size, capabilities, ticket, secret } satisfies Hello));
  opened.onclose = retry;
  opened.onmessage = ({ data }) => {
    expect();
    if (typeof data === 'string') return onMessage(JSON.parse(data));
    picture.receive(new Uint8Array(data));
    unshown++;
    draw();
  };
}

const host: BackendHost = {
  emit(event) {
    if (event.type === 'resize') size = { width: event.width, height: event.height };
    send(event);
  },
  movePad: send,
  setCapabilities(learned) {
    Object.assign(capabilities, learned);
    send({ type: 'capabilities', capabilities: learned });
  },
  wake: draw,
  redraw() {
    redraw = true;
    draw();
  },
  // The page is closed or reloaded, and cannot tell which: the player waits for the grace time.
  stop: drop,
  onCommand() {},
  log: (level, text) => console[level]('%s', text),
  count() {},
  beginSpan() {},
  endSpan() {},
};

let size = backend.start(host);
status.setAttribute('role', 'status');
status.style.cssText =
  'position:fixed;z-index:2;inset:0 0 auto;margin:0;background:#222e;color:#eee;font:14px/1.4 monospace;text-align:center';
document.body.append(status);
withStorage((storage) => {
  ticket = storage.getItem(TICKET) ?? undefined;
});
withStorage((storage) => {
  const kept = storage.getItem(SECRET) ?? crypto.getRandomValues(new Uint32Array(4)).join('-');
  storage.setItem(SECRET, kept);
  secret = kept;
}, true);
withStorage((storage) => {
  const { volume, muted } = JSON.parse(storage.getItem(VOLUME) ?? '');
  if (typeof volume === 'number' && volume >= 0 && volume <= 1)
    Object.assign(capabilities, { volume, muted: muted === true });
}, true);
connect();
