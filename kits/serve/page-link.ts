import { randomBytes } from 'node:crypto';
import type { Backend, BackendHost, Capabilities, Effect, Frame } from 'runeframe';
import { AriaWatch, CellSender, fieldRules, readFields, readScreenEvent, type ScreenEvent } from 'runeframe/lowlevel';
import type { WebSocket } from 'ws';
import type { ServeLimits } from './options.ts';
import { FAILED, type Hello, type ServerMessage } from './protocol.ts';
import { MAX_UNREAD_BYTES } from './sockets.ts';
import { forPage, type SoundFiles } from './sound-files.ts';

/** So many frames may be on their way: enough for a distant page, and few enough that a slow one shows the present. */
const FRAMES_IN_FLIGHT = 8;
const BYTES_IN_FLIGHT = 2 ** 16;
/** A page whose events wait is cut off at so many more. It has no way to send them but a script. */
const MAX_BACKLOG = 4096;

export function send(socket: WebSocket, message: ServerMessage): void {
  if (socket.bufferedAmount > MAX_UNREAD_BYTES) socket.terminate();
  else socket.send(JSON.stringify(message));
}

/** Tells a page why its game is over, and closes its connection. */
export function dismiss(socket: WebSocket, reason: string | undefined): void {
  send(socket, { type: 'end', reason });
  socket.close();
}

/** A player in a page, who outlives their connection by the grace time. */
export class PageLink {
  /** Whoever shows it is this player. */
  readonly ticket = randomBytes(24).toString('base64url');
  readonly backend: Backend;
  private readonly limits: ServeLimits;
  private readonly sounds: SoundFiles;
  private readonly sender = new CellSender();
  private readonly aria = new AriaWatch(
    (nodes) => this.perform({ type: 'aria', nodes }),
    (error) => this.host?.log('warn', `The screen could not be described: ${error}`),
  );
  private host: BackendHost | undefined = undefined;
  private socket: WebSocket | undefined = undefined;
  /** The sizes of the frames that the page has yet to show. */
  private inFlight: number[] = [];
  private backlog = 0;
  private grace: ReturnType<typeof setTimeout> | undefined = undefined;
  /** What a page that comes back must be told again. */
  private readonly standing = new Map<Effect['type'], Effect>();
  /** What was printed since the last frame. If the game ends now, it is why. */
  private lastWords: string | undefined = undefined;

  constructor(hello: Hello, limits: ServeLimits, sounds: SoundFiles, onEnd: () => void) {
    this.limits = limits;
    this.sounds = sounds;
    this.backend = {
      start: (host) => {
        this.host = host;
        host.setCapabilities(hello.capabilities as Partial<Capabilities>);
        return this.fitted(hello);
      },
      ready: () => this.ready(),
      present: (frame) => this.present(frame),
      perform: (effect) => this.perform(effect),
      stop: (failure) => {
        const { socket } = this;
        this.socket = this.host = undefined;
        clearTimeout(this.grace);
        this.aria.stop();
        onEnd();
        if (socket) dismiss(socket, failure ? FAILED : this.lastWords);
      },
    };
  }

  /** Goes on over a connection: the first, or with `again` a later one. */
  attach(socket: WebSocket, again?: Hello): void {
    const before = this.socket;
    this.socket = socket;
    this.inFlight = [];
    this.sender.startOver();
    clearTimeout(this.grace);
    if (before) dismiss(before, 'The game goes on in another tab.');
    socket.on('message', (data) => socket === this.socket && this.onMessage(socket, String(data)));
    socket.on('close', () => socket === this.socket && this.onLoss());
    send(socket, { type: 'welcome', ticket: this.ticket, messageBytes: this.limits.messageBytes });
    if (!again) return;
    for (const effect of this.standing.values()) send(socket, { type: 'effect', effect });
    this.receive({ type: 'capabilities', capabilities: again.capabilities });
    this.receive({ type: 'resize', width: again.width, height: again.height });
    this.receive({ type: 'focus', focused: true });
    this.host?.redraw();
  }

  private fitted({ width, height }: { width: number; height: number }): { width: number; height: number } {
    return { width: Math.min(width, this.limits.width), height: Math.min(height, this.limits.height) };
  }

  private ready(): boolean {
    const { socket, inFlight } = this;
    if (!socket || inFlight.length >= FRAMES_IN_FLIGHT) return false;
    return inFlight.reduce((sum, bytes) => sum + bytes, 0) < BYTES_IN_FLIGHT;
  }

  private present(frame: Frame): void {
    const { socket, host, sender } = this;
    if (!socket) return;
    const bytes = sender.encode(frame);
    this.aria.follow(frame);
    this.lastWords = undefined;
    this.inFlight.push(bytes.length);
    // A page can claim to have shown what it never read.
    if (socket.bufferedAmount > MAX_UNREAD_BYTES) socket.terminate();
    else socket.send(bytes);
    host?.count(sender.cellsChanged, bytes.length);
    if (sender.hasMore) host?.wake();
  }

  private perform(given: Effect): void {
    const plain = given.type === 'print' ? { ...given, content: String(given.content) } : given;
    const effect = plain.type === 'sound' ? forPage(plain, this.sounds) : plain;
    if (effect.type === 'sound')
      this.standing.set(effect.type, {
        ...effect,
        voices: effect.voices.filter(({ loop, fade }) => loop && fade?.to !== 0),
      });
    if (effect.type === 'aria') this.standing.set(effect.type, effect);
    if (effect.type === 'print') this.lastWords = effect.content;
    if (['title', 'controls', 'minSize'].includes(effect.type)) this.standing.set(effect.type, effect);
    if (this.socket) send(this.socket, { type: 'effect', effect });
  }

  private onMessage(socket: WebSocket, text: string): void {
    const { host } = this;
    try {
      const message = JSON.parse(text);
      if (message?.type === 'shown') {
        this.inFlight.splice(0, readFields(message, { frames: fieldRules.COUNT }).frames as number);
        host?.wake();
        return;
      }
      this.backlog = host?.congested?.() ? this.backlog + 1 : 0;
      if (this.backlog > MAX_BACKLOG) throw new Error('it sends faster than the game reads');
      this.receive(readScreenEvent(message));
    } catch (error) {
      this.socket = undefined;
      dismiss(socket, `The server refused this page: ${(error as Error).message}.`);
      host?.stop();
    }
  }

  private receive(event: ScreenEvent): void {
    if (event.type === 'capabilities') this.host?.setCapabilities(event.capabilities);
    else if (event.type === 'pad') this.host?.movePad?.(event);
    else {
      this.aria.hear(event);
      this.host?.emit(event.type === 'resize' ? { type: 'resize', ...this.fitted(event) } : event);
    }
  }

  private onLoss(): void {
    this.socket = undefined;
    // Keys that were down come up, so that nobody walks on by themselves.
    this.receive({ type: 'focus', focused: false });
    this.grace = setTimeout(() => this.host?.stop(), 1000 * this.limits.graceSeconds);
  }
}
