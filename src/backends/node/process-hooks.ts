import { closeSync } from 'node:fs';
import { isatty } from 'node:tty';

/** What the process's own terminal must do when something happens to the process. */
export interface ProcessTarget {
  /** Whether another program has the terminal, and so gets its Ctrl+C. */
  isLent(): boolean;
  /** Stops the app and gives the terminal back, at once. */
  abandon(): void;
  /** Gives the terminal back for as long as `pause` takes. */
  whileAway(pause: () => void): void;
}

const hasJobControl = (): boolean => process.platform !== 'win32';

/** Node aborts at exit if it cannot reset a terminal that has hung up, but skips a descriptor that is closed. */
export function closeHungUpTerminal(): void {
  for (const { fd, isTTY } of [process.stdin, process.stdout, process.stderr]) if (isTTY && !isatty(fd)) closeSync(fd);
}

/** Listens for the ways in which a process ends or stops. */
export class ProcessHooks {
  private readonly target: ProcessTarget;
  private readonly listeners: [event: string, listener: () => void][];

  constructor(target: ProcessTarget) {
    this.target = target;
    const endings: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP', hasJobControl() ? 'SIGQUIT' : 'SIGBREAK'];
    // Node emits "exit" before it prints an uncaught error, so that the error lands on the restored screen.
    this.listeners = [['exit', () => target.abandon()]];
    for (const signal of endings) this.listeners.push([signal, () => this.end(signal)]);
    if (!hasJobControl()) return;
    this.listeners.push(['SIGTSTP', () => this.stopProcess(process.pid)]);
    // After a SIGSTOP, which cannot be caught, the shell has had the terminal.
    this.listeners.push(['SIGCONT', () => target.whileAway(() => {})]);
  }

  add(): void {
    for (const [event, listener] of this.listeners) (process as NodeJS.EventEmitter).prependListener(event, listener);
  }

  remove(): void {
    for (const [event, listener] of this.listeners) process.off(event, listener);
  }

  /** Does what Ctrl+Z does outside raw mode: stops the whole job, with any `npm` that started it. */
  stopJob(): void {
    if (hasJobControl()) this.stopProcess(0);
  }

  private stopProcess(pid: number): void {
    this.target.whileAway(() => {
      this.remove();
      // It returns when the process goes on, or at once if no shell is there to continue it.
      process.kill(pid, 'SIGTSTP');
      this.add();
    });
  }

  private end(signal: NodeJS.Signals): void {
    if (this.target.isLent() && (signal === 'SIGINT' || signal === 'SIGQUIT')) return;
    this.target.abandon();
    // Dying of the signal tells the shell what happened. A program with a handler of its own decides for itself.
    if (process.listenerCount(signal) > 0) return;
    if (hasJobControl()) process.kill(process.pid, signal);
    else process.exit(1);
  }
}
