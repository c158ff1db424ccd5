import { ansiToRunes } from '../../core/ansi-to-runes.ts';
import type { BackendHost, Effect, LogLevel } from '../../core/backend.ts';
import { captureConsole } from './console-capture.ts';
import { closeHungUpTerminal, ProcessHooks, type ProcessTarget } from './process-hooks.ts';
import { MAX_SIZE, sizeOf, type TerminalOutput, watchStreams } from './streams.ts';
import { type LinkOptions, TerminalLink } from './terminal-link.ts';

/** An app's hold on a terminal, from start to stop: it lends the terminal out, and gives it back on every way out. */
export class TerminalLife implements ProcessTarget {
  readonly link: TerminalLink;

  private readonly host: BackendHost;
  private readonly output: TerminalOutput;
  /** Only an app on the process's own terminal has them, and takes `console` over. */
  private readonly hooks: ProcessHooks | undefined;
  private readonly unwatch: () => void;
  private releaseConsole: (() => void) | undefined = undefined;
  private state: 'running' | 'lent' | 'draining' | 'ended' = 'running';
  private wasTooLarge = false;

  constructor(host: BackendHost, options: LinkOptions) {
    const { input, output } = options;
    this.host = host;
    this.output = output;
    this.link = new TerminalLink(host, options);
    this.hooks = output.fd === 1 || output.fd === 2 ? new ProcessHooks(this) : undefined;
    this.unwatch = watchStreams(input, output, (error) => this.onHangUp(error));
  }

  start(): { width: number; height: number } {
    this.hooks?.add();
    this.output.on('resize', this.onResize);
    if (this.hooks) this.releaseConsole = captureConsole(() => this.link.entered, this.onConsole);
    this.link.enter();
    return this.size();
  }

  perform(effect: Effect): void {
    if (effect.type !== 'background') this.link.screen.perform(effect);
    else if (this.hooks) setImmediate(() => this.state === 'running' && this.hooks?.stopJob());
  }

  async suspend(): Promise<void> {
    this.state = 'lent';
    this.leave(false);
    await this.drain();
    this.link.reader.close();
    // Node stops reading its standard input a tick after the pause. Until then it would take the other program's keys.
    await new Promise((resolve) => setImmediate(resolve));
  }

  resume(): void {
    this.state = 'running';
    this.link.enter();
    // While another job has the terminal, its resizes are not signalled to this one.
    if (this.hooks && process.platform !== 'win32') process.emit('SIGWINCH', 'SIGWINCH');
    this.host.emit({ type: 'focus', focused: true });
    this.host.redraw();
  }

  async stop(): Promise<void> {
    if (this.state === 'draining' || this.state === 'ended') return;
    const wasLent = this.state === 'lent';
    this.state = 'draining';
    this.output.off('resize', this.onResize);
    this.leave(true);
    if (!wasLent && this.link.drainMs > 0) await this.drain();
    this.end();
  }

  isLent(): boolean {
    return this.state === 'lent';
  }

  abandon(): void {
    this.host.stop();
    // Inside a frame a plain stop waits for the frame's end, which will not come.
    if (this.state === 'running') this.host.stop(new Error('The process ended during a frame.'));
    void this.stop();
    this.link.reader.readUntilSync(this.link.isDrained, this.link.drainMs);
    this.end();
  }

  whileAway(pause: () => void): void {
    const { link } = this;
    const hadTerminal = this.state === 'running';
    if (hadTerminal) {
      this.leave(false);
      link.reader.readUntilSync(link.isDrained, link.drainMs);
      link.reader.close();
    }
    pause();
    if (hadTerminal) this.resume();
  }

  private leave(forGood: boolean): void {
    if (forGood) this.releaseConsole?.();
    // Keys that come up meanwhile are never reported.
    if (!forGood) this.host.emit({ type: 'focus', focused: false });
    this.link.leave(forGood);
  }

  /** Reads what is still on its way to the app, such as the quit key's release, so that the shell does not get it. */
  private async drain(): Promise<void> {
    const { link } = this;
    if (link.drainMs > 0) await link.reader.readUntil(link.isDrained, link.drainMs);
  }

  private end(): void {
    if (this.state === 'ended') return;
    this.state = 'ended';
    this.link.reader.close();
    this.hooks?.remove();
    this.unwatch();
  }

  private size(): { width: number; height: number } {
    const { columns = 0, rows = 0 } = this.output;
    if ((columns > MAX_SIZE.width || rows > MAX_SIZE.height) && !this.wasTooLarge) {
      this.wasTooLarge = true;
      this.link.warn(`The terminal is ${columns} by ${rows}. At most ${MAX_SIZE.width} by ${MAX_SIZE.height} is used.`);
    }
    return sizeOf(this.output);
  }

  private onHangUp(error: unknown): void {
    if (this.hooks && !process.listeners('exit').includes(closeHungUpTerminal)) process.on('exit', closeHungUpTerminal);
    this.host.stop(error);
    // No reply can come any more.
    this.link.reader.close();
  }

  private readonly onResize = (): void => this.host.emit({ type: 'resize', ...this.size() });

  private readonly onConsole = (level: LogLevel, text: string, delivered: boolean): void => {
    const content = ansiToRunes(text);
    this.host.log(level, String(content));
    if (delivered) return;
    this.link.screen.print(content);
    if (this.link.screen.region) this.host.wake();
  };
}
