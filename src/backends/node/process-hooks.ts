import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';
import { inspect } from 'node:util';
import type { BackendHost, StopReason } from '../../core/backend.ts';

/** What an app on the process's own streams must do when something happens to the process. */
export interface ProcessTarget {
  /** Stops the app and gives the terminal back, at once. */
  abandon(reason: StopReason): void;
  /** Whether another program has the terminal, and so gets its Ctrl+C. */
  isLent?(): boolean;
  /** Gives the terminal back for as long as `pause` takes. */
  whileAway?(pause: () => void): void;
}

/** How long a signal waits for the app's `onStop` callbacks. */
const GRACE_MS = 5000;

const hasJobControl = (): boolean => process.platform !== 'win32';

/** Node aborts at exit if it cannot reset a terminal that has hung up, but skips a descriptor that is closed. */
export function closeHungUpTerminal(): void {
  for (const { fd, isTTY } of [process.stdin, process.stdout, process.stderr]) if (isTTY && !isatty(fd)) closeSync(fd);
}

/** Listens for the ways in which a process ends or stops, until its app has ended. */
export class ProcessHooks {
  private readonly target: ProcessTarget;
  private readonly host: BackendHost;
  private readonly listeners: [event: string, listener: (status: number) => void][];
  /** The signal that the process dies of once the app has ended. */
  private fatal: NodeJS.Signals | undefined = undefined;

  constructor(target: ProcessTarget, host: BackendHost) {
    this.target = target;
    this.host = host;
    const endings: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP', hasJobControl() ? 'SIGQUIT' : 'SIGBREAK'];
    // Node emits "exit" before it prints an uncaught error, so that the error lands on the restored screen.
    this.listeners = [['exit', (status) => target.abandon(status ? 'error' : 'quit')]];
    for (const signal of endings) this.listeners.push([signal, () => this.end(signal)]);
    if (!hasJobControl() || !target.whileAway) return;
    this.listeners.push(['SIGTSTP', () => this.stopProcess(process.pid)]);
    // After a SIGSTOP, which cannot be caught, the shell has had the terminal.
    this.listeners.push(['SIGCONT', () => target.whileAway?.(() => {})]);
  }

  start(): void {
    this.add();
    this.host.onEnd?.((_reason, error) => {
      this.remove();
      if (this.fatal) this.die(this.fatal, error === undefined ? undefined : inspect(error));
    });
  }

  /** The backend has stopped. A signal must still wait for `onStop`, if the host tells when that is over. */
  stop(): void {
    if (!this.host.onEnd) this.remove();
  }

  /** Does what Ctrl+Z does outside raw mode: stops the whole job, with any `npm` that started it. */
  stopJob(): void {
    if (hasJobControl()) this.stopProcess(0);
  }

  private add(): void {
    for (const [event, listener] of this.listeners) (process as NodeJS.EventEmitter).prependListener(event, listener);
  }

  private remove(): void {
    for (const [event, listener] of this.listeners) process.off(event, listener);
  }

  private stopProcess(pid: number): void {
    this.target.whileAway?.(() => {
      this.remove();
      // It returns when the process goes on, or at once if no shell is there to continue it.
      process.kill(pid, 'SIGTSTP');
      this.add();
    });
  }

  private end(signal: NodeJS.Signals): void {
    // One signal often comes twice: to the whole job, and again from the shell or npm.
    if (this.fatal || (this.target.isLent?.() && (signal === 'SIGINT' || signal === 'SIGQUIT'))) return;
    // A program with a handler of its own decides for itself.
    const isHandled = process.listenerCount(signal) > 1;
    this.target.abandon('signal');
    if (isHandled) this.remove();
    else if (!this.host.onEnd) this.die(signal, undefined);
    else {
      this.fatal = signal;
      setTimeout(() => this.die(signal, `onStop had not ended ${GRACE_MS / 1000} seconds after ${signal}.`), GRACE_MS);
    }
  }

  /** Dying of the signal tells the shell what happened. `run` never settles, so what went wrong is printed here. */
  private die(signal: NodeJS.Signals, complaint: string | undefined): void {
    this.remove();
    if (complaint !== undefined) console.error(complaint);
    if (hasJobControl()) process.kill(process.pid, signal);
    else process.exit(1);
  }
}
