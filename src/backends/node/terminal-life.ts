import { ansiToRunes } from '../../core/ansi-to-runes.ts';
import type { BackendHost, Effect, LogLevel, StopReason } from '../../core/backend.ts';
import type { Content } from '../../core/runes.ts';
import { SoundOutlet } from '../sound-outlet.ts';
import { captureConsole } from './console-capture.ts';
import { closeHungUpTerminal, ProcessHooks, type ProcessTarget } from './process-hooks.ts';
import { isProcessOutput, MAX_SIZE, sizeOf, type TerminalOutput, watchStreams } from './streams.ts';
import { type LinkOptions, TerminalLink } from './terminal-link.ts';
import { captureWrites } from './write-capture.ts';

/** What a shell reports of a program that Ctrl+C ended. */
const INTERRUPTED_STATUS = 130;
/** The Ctrl+C that ends a child can be heard of after the child's end. */
const LATE_SIGNAL_MS = 300;

/** An app's hold on a terminal, from start to stop: it lends the terminal out, and gives it back on every way out. */
export class TerminalLife implements ProcessTarget {
  readonly link: TerminalLink;

  private readonly host: BackendHost;
  private readonly output: TerminalOutput;
  private readonly inline: boolean;
  /** Only an app on the process's own terminal has them, and takes `console` over. */
  private readonly hooks: ProcessHooks | undefined;
  /** So too with the machine's speakers: other streams lead to someone far away. */
  private readonly sound: SoundOutlet | undefined;
  private readonly unwatch: () => void;
  private readonly captures: (() => void)[] = [];
  private state: 'running' | 'lent' | 'draining' | 'ended' = 'running';
  private wasTooLarge = false;
  private willStopJob = false;
  private inputEnded = false;
  private lentUntil = 0;

  constructor(host: BackendHost, options: LinkOptions) {
    const { input, output } = options;
    this.host = host;
    this.output = output;
    this.inline = options.inline;
    this.link = new TerminalLink(host, options);
    this.hooks = isProcessOutput(output) ? new ProcessHooks(this, host) : undefined;
    this.sound = this.hooks && new SoundOutlet((text) => host.log('warn', text));
    this.unwatch = watchStreams(input, output, (error, orderly) => this.onHangUp(error, orderly));
  }

  start(): { width: number; height: number } {
    this.hooks?.start();
    // An inline app is one command among others, and those after `&&` must not take it for done.
    if (this.hooks && this.inline) {
      this.host.onEnd?.((reason) => {
        if (reason === 'interrupt') process.exitCode ||= INTERRUPTED_STATUS;
      });
    }
    this.output.on('resize', this.onResize);
    if (this.hooks) this.captureOutput();
    this.link.enter();
    return this.size();
  }

  perform(effect: Effect): void {
    if (effect.type === 'print') this.print(effect.content);
    else if (effect.type === 'sound') this.sound?.perform(effect);
    else if (effect.type !== 'background') this.link.screen.perform(effect);
    else if (this.hooks && !this.willStopJob) {
      this.willStopJob = true;
      setImmediate(() => {
        this.willStopJob = false;
        if (this.state === 'running') this.hooks?.stopJob();
      });
    }
  }

  async suspend(): Promise<void> {
    this.state = 'lent';
    this.leave(false);
    // To reach the replies behind a burst, the burst would have to be thrown away.
    if (!this.link.reader.held) await this.drain();
    this.link.reader.close();
    // Node stops reading its standard input a tick after the pause. Until then it would take the other program's keys.
    await new Promise((resolve) => setImmediate(resolve));
  }

  resume(): void {
    if (this.state === 'lent') this.lentUntil = performance.now() + LATE_SIGNAL_MS;
    this.state = 'running';
    this.sound?.setPaused(false);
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
    return this.state === 'lent' || performance.now() < this.lentUntil;
  }

  abandon(reason: StopReason): void {
    this.host.stop(undefined, reason);
    // A wrapper may not pass the reason on, and then the app waits for the end of a frame, which will not come.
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
      if (!link.reader.held) link.reader.readUntilSync(link.isDrained, link.drainMs);
      link.reader.close();
    }
    pause();
    if (hadTerminal) this.resume();
  }

  private print(content: Content): void {
    this.link.print(content);
    if (this.state === 'draining' || this.state === 'ended') this.link.leave(true);
  }

  private captureOutput(): void {
    const isActive = (): boolean => this.link.entered;
    this.captures.push(captureConsole(isActive, this.onConsole));
    for (const stream of [process.stdout, process.stderr]) {
      const level = stream === process.stdout ? 'info' : 'error';
      if (stream.isTTY)
        this.captures.push(captureWrites(stream, isActive, (text) => this.onConsole(level, text, stream)));
    }
  }

  private leave(forGood: boolean): void {
    if (forGood) for (const release of this.captures.splice(0)) release();
    if (forGood) this.sound?.close();
    else this.sound?.setPaused(true);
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
    this.hooks?.stop();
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

  private onHangUp(error: unknown, orderly: boolean): void {
    if (this.hooks && !process.listeners('exit').includes(closeHungUpTerminal)) process.on('exit', closeHungUpTerminal);
    const { host, link } = this;
    if (orderly && this.inputEnded) return;
    this.inputEnded = true;
    // No reply can come any more.
    link.reader.close();
    // What was sent before the end still counts.
    if (orderly && host.whenDrained) host.whenDrained(() => host.stop());
    else host.stop(error);
  }

  private readonly onResize = (): void => {
    const size = this.size();
    this.link.screen.region?.resize(size.width);
    this.host.emit({ type: 'resize', ...size });
  };

  private readonly onConsole = (level: LogLevel, text: string, stream: NodeJS.WriteStream): void => {
    const content = ansiToRunes(text);
    this.host.log(level, String(content));
    // What is redirected away from the terminal need not wait.
    if (!stream.isTTY) {
      stream.write(`${text}\n`);
      return;
    }
    this.link.print(content);
    if (this.inline || this.link.screen.appends) this.host.wake();
  };
}
