import type { LogLevel } from '../core/backend.ts';
import { service } from '../ecs/tokens.ts';

/** One logged message. */
export interface LogEntry {
  readonly level: LogLevel;
  readonly text: string;
}

/** The latest messages, among them what `console` was given while the app had the terminal. */
export interface Log {
  /** The latest 1,000, oldest first. */
  readonly entries: readonly LogEntry[];
  /** How many older ones were dropped. */
  readonly dropped: number;
  /** Adds a message. One of over 10,000 characters is cut. */
  write(text: string, level?: LogLevel): void;
}

/** Injects the app's log. A view that injects it re-runs on each new message. */
export const Log = service<Log>('Log');

const MAX_ENTRIES = 1000;
const MAX_LENGTH = 10_000;

/** A log that keeps only its tail. */
export class BoundedLog implements Log {
  readonly entries: LogEntry[] = [];
  dropped = 0;
  private readonly onChange: () => void;

  constructor(onChange: () => void) {
    this.onChange = onChange;
  }

  write(text: string, level: LogLevel = 'info'): void {
    // Spreading copies the start, where a slice would keep the whole string alive.
    this.entries.push({ level, text: text.length > MAX_LENGTH ? [...text.slice(0, MAX_LENGTH), '…'].join('') : text });
    if (this.entries.length > MAX_ENTRIES) {
      this.entries.shift();
      this.dropped++;
    }
    this.onChange();
  }
}
